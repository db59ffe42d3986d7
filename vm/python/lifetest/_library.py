"""The C library, through ctypes. One call runs at a time."""
import ctypes
import os
import sys
import threading
from pathlib import Path
from typing import Any, Callable, List, Tuple

Message = Tuple[str, bytes]  # the JSON, and the doubles beside it

_NO_MEMORY, _DOUBLE = 3, ctypes.sizeof(ctypes.c_double)


class Error(Exception):
    """Bad input, or a computation that has no answer."""

    __module__ = "lifetest"


class _Message(ctypes.Structure):
    _fields_ = [("json", ctypes.c_char_p), ("numbers", ctypes.c_void_p), ("count", ctypes.c_size_t)]


_Output = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t)
_Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(_Message), ctypes.POINTER(_Message))


class _Config(ctypes.Structure):
    _fields_ = [
        ("size", ctypes.c_size_t),
        ("sandbox", ctypes.c_int),
        ("read_folders", ctypes.c_void_p),
        ("write_folders", ctypes.c_void_p),
        ("max_memory", ctypes.c_size_t),
        ("max_seconds", ctypes.c_double),
        ("threads", ctypes.c_uint),
        ("user", ctypes.c_void_p),
        ("output", _Output),
    ]


def _from_c(message: _Message) -> Message:
    return message.json.decode(errors="replace"), ctypes.string_at(message.numbers, message.count * _DOUBLE)


def _to_c(message: Message) -> _Message:
    """The structure keeps its bytes alive."""
    numbers = ctypes.cast(ctypes.c_char_p(message[1]), ctypes.c_void_p)
    return _Message(message[0].encode(errors="surrogateescape"), numbers, len(message[1]) // _DOUBLE)


class Session:
    """One handle. `answer` serves the library's calls of Python functions."""

    def __init__(self, answer: Callable[[Message], Message]) -> None:
        library = ctypes.CDLL(str(Path(__file__).with_name("liblifetest.so")))
        library.lifetest_error.restype = ctypes.c_char_p
        self._library, self._answer, self._handle = library, answer, ctypes.c_void_p()
        self._lock, self._worker = threading.Lock(), -1
        self._printed: List[bytes] = []
        self._failures: List[BaseException] = []
        self._answered: Any = None
        self._callback = _Callback(self._call_back)
        self._config = _Config(size=ctypes.sizeof(_Config), output=_Output(self._keep_printed))
        if library.lifetest_open(ctypes.byref(self._config), ctypes.byref(self._handle)):
            raise MemoryError("lifetest could not start")
        os.register_at_fork(after_in_child=self._unlock)

    def _unlock(self) -> None:
        self._lock = threading.Lock()

    def _keep_printed(self, _user: int, text: int, length: int) -> None:
        self._printed.append(ctypes.string_at(text, length))

    def _call_back(self, _user: int, request: Any, answer: Any) -> int:
        try:
            message = self._answer(_from_c(request.contents))
        except BaseException as failure:  # it is raised again once the C frames are gone
            self._failures.append(failure)
            return 1
        self._answered = message, _to_c(message)
        answer[0] = self._answered[1]
        return 0

    def _call_here(self, request: Message) -> Message:
        answer = _Message()
        status = self._library.lifetest_call(
            self._handle, ctypes.byref(_to_c(request)), self._callback, None, ctypes.byref(answer)
        )
        failures, self._failures = self._failures, []
        if status == 0:
            return _from_c(answer)
        if failures:
            raise failures[-1]
        reason = self._library.lifetest_error(self._handle).decode(errors="replace")
        raise MemoryError(reason) if status == _NO_MEMORY else Error(reason)

    def call(self, request: Message) -> Message:
        """The work runs on a thread of its own, so that this one can take Ctrl-C and cancel it."""
        if threading.get_ident() == self._worker:
            return self._call_here(request)
        outcome: List[Any] = []
        finished = threading.Event()

        def work() -> None:
            self._worker = threading.get_ident()
            try:
                outcome.append(self._call_here(request))
            except BaseException as failure:  # the waiting thread raises it
                outcome.append(failure)
            self._worker = -1
            finished.set()

        with self._lock:
            worker = threading.Thread(target=work, daemon=True)
            try:
                worker.start()
                while not finished.wait(0.2):
                    self._show_printed()
            finally:
                while worker.ident is not None and not finished.is_set():
                    self._cancel(finished)
                self._show_printed()
        if isinstance(outcome[0], BaseException):
            raise outcome.pop()
        answer: Message = outcome[0]
        return answer

    def _cancel(self, finished: threading.Event) -> None:
        try:
            self._library.lifetest_cancel(self._handle)
            finished.wait(0.02)
        except KeyboardInterrupt:  # a second one must not leave the handle busy
            pass

    def _show_printed(self) -> None:
        while self._printed:
            sys.stdout.write(self._printed.pop(0).decode(errors="replace"))
