"""Lets calls of the library take turns, since one handle serves one call at a time.

Each call runs on a thread of its own. The caller only waits, so that it can take Ctrl-C and cancel the call, and so
that it holds no lock when a signal handler interrupts it.
"""
import math
import threading
import time
from typing import Any, Callable, List, Optional, TypeVar

Answer = TypeVar("Answer")

# How long a signal handler's call, or a fork, waits for the call that is running.
_PATIENCE_SECONDS = 2.0
_POLL_SECONDS = 0.02


class Busy(Exception):
    """A signal handler made a call, and the call that it interrupted did not end in time."""


class _Call:
    def __init__(self, work: Callable[[], Any]) -> None:
        self.work = work
        self.answers: List[Any] = []
        self.failure: Optional[BaseException] = None
        self.finished = threading.Event()
        self.claim = threading.Lock()  # taken by the worker to begin, or by the caller to give up first


class Turns:
    """`cancel` stops the call that is running. A caller runs `meanwhile` from time to time as it waits."""

    def __init__(self, cancel: Callable[[], Any], meanwhile: Callable[[], None]) -> None:
        self._cancel, self._meanwhile = cancel, meanwhile
        self.reset()

    def reset(self) -> None:
        """Forgets every call, as a forked child must."""
        self._turn, self._cancelling = threading.Lock(), threading.RLock()
        self._running: Optional[_Call] = None
        self._own = threading.local()

    def is_within_call(self) -> bool:
        """Whether this thread is running a Python function that the library has called."""
        return bool(getattr(self._own, "is_worker", False))

    def pause(self) -> None:
        """Holds back further calls, after waiting a little for the one that is running."""
        self._own.has_paused = not self.is_within_call() and self._turn.acquire(timeout=_PATIENCE_SECONDS)

    def resume(self) -> None:
        if self._own.has_paused:
            self._turn.release()

    def take(self, work: Callable[[], Answer]) -> Answer:
        """Waits for its turn, and gives what `work` returns."""
        if self.is_within_call():
            return work()
        call, is_in_handler = _Call(work), getattr(self._own, "is_waiting", False)
        try:
            self._own.is_waiting = True
            threading.Thread(target=self._run, args=(call,), daemon=True).start()
            self._wait(call, time.monotonic() + _PATIENCE_SECONDS if is_in_handler else math.inf)
        except Busy:
            raise
        except BaseException:
            self._stop(call)
            raise
        finally:
            self._own.is_waiting = is_in_handler
            self._meanwhile()
        if call.failure:
            raise call.failure
        answer: Answer = call.answers[0]
        return answer

    def _wait(self, call: _Call, deadline: float) -> None:
        while not call.finished.wait(10 * _POLL_SECONDS):
            if time.monotonic() > deadline and call.claim.acquire(blocking=False):
                raise Busy()
            self._meanwhile()

    def _run(self, call: _Call) -> None:
        self._own.is_worker = True
        with self._turn:
            if not call.claim.acquire(blocking=False):
                return
            self._running = call
            try:
                call.answers.append(call.work())
            except BaseException as failure:  # the caller raises it
                call.failure = failure
            with self._cancelling:  # so that a cancel which is meant for this call cannot reach the next
                self._running = None
        call.finished.set()

    def _stop(self, call: _Call) -> None:
        """Withdraws a call that has not begun, or cancels it and waits for its end."""
        has_begun = not call.claim.acquire(blocking=False)
        while has_begun and not call.finished.is_set():
            try:
                with self._cancelling:
                    if self._running is call:
                        self._cancel()
                call.finished.wait(_POLL_SECONDS)
            except KeyboardInterrupt:  # a second one must not leave the handle busy
                pass
