"""The C library, through ctypes."""
import ctypes
import os
import sys
from pathlib import Path
from typing import Any, Callable, List, Tuple

from ._turns import Busy, Turns

Message = Tuple[str, bytes]  # the JSON, and the doubles beside it

_NO_MEMORY, _DOUBLE = 3, ctypes.sizeof(ctypes.c_double)
_LIBRARY = "lifetest.dll" if sys.platform == "win32" else "liblifetest.so"


class Error(Exception):
    """Bad input, or a computation that has no answer. Its `code` names the kind of error, such as "invalid_input"."""

    __module__ = "lifetest"

    def __init__(self, *arguments: Any, code: str = "other") -> None:
        super().__init__(*arguments)
        self.code = code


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
    """One handle of the library. `answer` serves the library's calls of Python functions."""

    def __init__(self, answer: Callable[[Message], Message]) -> None:
        library = ctypes.CDLL(str(Path(__file__).with_name(_LIBRARY)))
        library.lifetest_error.restype = library.lifetest_error_code.restype = ctypes.c_char_p
        self._library, self._answer, self._handle = library, answer, ctypes.c_void_p()
        self._printed: List[bytes] = []
        self._failures: List[BaseException] = []
        self._answered: Any = None
        self._callback = _Callback(self._call_back)
        self._config = _Config(size=ctypes.sizeof(_Config), output=_Output(self._keep_printed))
        self._turns = Turns(lambda: library.lifetest_cancel(self._handle), self._show_printed)
        self._is_forked = False
        self.generation = 0  # counts the handles opened, since a result belongs to one
        self._open()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(
                before=self._turns.pause, after_in_parent=self._turns.resume, after_in_child=self._start_child
            )

    def _open(self) -> None:
        self.generation += 1
        if self._library.lifetest_open(ctypes.byref(self._config), ctypes.byref(self._handle)):
            raise MemoryError("lifetest could not start")

    def _start_child(self) -> None:
        """A call that another thread was making never ends in the child, so its handle is given up for a new one."""
        was_busy = self._library.lifetest_after_fork(self._handle) != 0
        self._is_forked = True
        self._printed.clear()
        if not self._turns.is_within_call():
            self._turns.reset()
            if was_busy:
                self._open()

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
        code = self._library.lifetest_error_code(self._handle).decode()
        if self._is_forked and code.startswith("log_"):
            reason += ". (A forked process cannot write to a log that its parent has open.)"
        raise MemoryError(reason) if status == _NO_MEMORY else Error(reason, code=code)

    def call(self, request: Message) -> Message:
        try:
            return self._turns.take(lambda: self._call_here(request))
        except Busy:
            raise Error(
                "a signal handler has called lifetest while it is busy with a long call. Nothing was done. "
                "Let the handler set a flag, or raise an exception, which stops that call",
                code="busy",
            ) from None

    def _show_printed(self) -> None:
        while self._printed:
            sys.stdout.write(self._printed.pop(0).decode(errors="replace"))
