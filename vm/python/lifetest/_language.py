"""The language's functions and results, made from its own declarations."""
import contextlib
import difflib
import inspect
import keyword
import warnings
from collections.abc import Mapping
from typing import Any, Callable, Dict, Iterator, List, Optional, Tuple, Type

from . import _arrays
from ._library import Error, Message, Session
from ._messages import DURATION_ADVICE, Encoder, decode


class Warning(UserWarning):
    """What a careful reader of a result should know. Its `code` names the kind of warning."""

    __module__ = "lifetest"
    code = "other"


class Result:
    """What a function gives. Its class has its fields and methods."""

    def __init__(self, number: int) -> None:
        self._number, self._generation = number, _session.generation

    def __del__(self) -> None:
        _released.append((self._generation, self._number))

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in ("_number", "_generation"):
            raise AttributeError("a result cannot be changed")
        super().__setattr__(name, value)

    def __getattr__(self, name: str) -> Any:
        nearest = difflib.get_close_matches(name, dir(type(self)), 1)
        hint = f". Did you mean '{nearest[0]}'?" if nearest else ""
        raise AttributeError(f"{type(self).__name__} has no field or method '{name}'{hint}")

    def __reduce__(self) -> Any:
        raise TypeError("a lifetest result cannot be copied or pickled: keep its .json()")

    def __repr__(self) -> str:
        return str(request({"show": "text", "on": self}))

    def _repr_html_(self) -> Optional[str]:
        return None if hasattr(self, "svg") else str(request({"show": "html", "on": self}))

    def _repr_svg_(self) -> Optional[str]:
        return str(self.svg()) if hasattr(self, "svg") else None


class _Row:
    """Makes a result that stands in lists a mapping of its fields too, so that pandas takes such a list as a table."""

    _field_names: List[str] = []

    def keys(self) -> List[str]:
        return [name for name in self._field_names if getattr(self, python_name(name)) is not None]

    def items(self) -> List[Tuple[str, Any]]:
        return [(name, self[name]) for name in self.keys()]

    def values(self) -> List[Any]:
        return [self[name] for name in self.keys()]

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self.keys() else default

    def __getitem__(self, name: str) -> Any:
        if name not in self._field_names:
            raise KeyError(name)
        return getattr(self, python_name(name))

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __len__(self) -> int:
        return len(self.keys())


Mapping.register(_Row)


class _Closing:
    """Lets a result that holds a log stand in a with statement, which closes the log at its end."""

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *failure: Any) -> None:
        request({"call": "close", "on": self})


_released: List[Tuple[int, int]] = []  # the generation and number of each result that Python no longer holds
_passed: List[Callable[..., Any]] = []
classes: Dict[str, Type[Result]] = {}
functions: Dict[str, Callable[..., Any]] = {}


def _to_json(value: Any) -> Optional[Any]:
    if isinstance(value, Result):
        if value._generation != _session.generation:
            raise Error(
                "this result was made before the process forked, which happened during another thread's long call. "
                "Compute it again in this process",
                code="busy",
            )
        return {"$result": value._number}
    if not callable(value):
        return None
    if functions.get(getattr(value, "__name__", "")) is value:
        return {"$name": value.__name__}
    if value not in _passed:
        _passed.append(value)
    return {"$function": _passed.index(value) + 1}


def _from_json(fields: Dict[str, Any]) -> Optional[Any]:
    if "$result" in fields:
        return classes[fields["class"]](fields["$result"])
    return functions[fields["$name"]] if "$name" in fields else None


def _answer(message: Message) -> Message:
    call = decode(message, _from_json).value
    value = _passed[call.function - 1](*call.arguments)
    _kept[:] = [value]
    return Encoder(_to_json).message(value)


_kept: List[Any] = []  # a function's answer must outlive its message
_session = Session(_answer)


def _take_released() -> List[int]:
    taken: List[Tuple[int, int]] = []
    with contextlib.suppress(IndexError):  # another thread may empty the list at any time
        while len(taken) < 60:
            taken.append(_released.pop())
    return [number for generation, number in taken if generation == _session.generation]


def request(fields: Dict[str, Any]) -> Any:
    """Makes one call of the library, and shows its warnings as those of the user's line."""
    encoder = Encoder(_to_json)
    message = encoder.message({**fields, "release": _take_released()})
    try:
        answer = decode(_session.call(message), _from_json)
    except Error as failure:
        if not encoder.durations:
            raise
        advice = f"The column {encoder.durations[0]!r} holds durations, which are not numbers. {DURATION_ADVICE}"
        raise Error(f"{failure}\n{advice}", code=failure.code) from None
    for text, code in zip(answer.warnings, answer.warning_codes):
        warning = Warning(text)
        warning.code = code
        warnings.warn(warning, stacklevel=3)
    return answer.value


def python_name(name: str) -> str:
    return name + "_" if keyword.iskeyword(name) else name


def class_name(name: str) -> str:
    return name.title().replace("_", "")


def _signature(declared: Any, is_method: bool) -> inspect.Signature:
    kinds = inspect.Parameter
    parameters = [kinds("self", kinds.POSITIONAL_ONLY)] if is_method else []
    for each in declared.parameters:
        kind = kinds.POSITIONAL_OR_KEYWORD if each.positional else kinds.KEYWORD_ONLY
        default = kinds.empty if each.required or each.positional else each.get("default")
        parameters.append(kinds(python_name(each.name), kind, default=default))
    return inspect.Signature(parameters)


def _function(declared: Any) -> Callable[..., Any]:
    owner, _, name = declared.name.rpartition(":")
    value_count = declared.get("returns", "").count(",") + 1

    def call(*listed: Any, **named: Any) -> Any:
        fields = {key[:-1] if keyword.iskeyword(key[:-1]) else key: value for key, value in named.items()}
        on, arguments = (listed[0], listed[1:]) if owner else (None, listed)
        given = [*arguments, *fields.values()]
        is_many = declared.takes_lists and len(given) == 1 and _arrays.is_many(given[0])
        if is_many:
            arguments = tuple(map(_arrays.flattened, arguments))
            fields = {key: _arrays.flattened(value) for key, value in fields.items()}
        value = request({"call": name, "on": on, "arguments": arguments, "fields": fields})
        if not is_many:
            return tuple(value) if value_count > 1 else value
        if value_count == 1:
            return _arrays.shaped_like(given[0], value)
        return tuple(_arrays.shaped_like(given[0], [each[i] for each in value]) for i in range(value_count))

    call.__name__ = call.__qualname__ = python_name(name)
    lines = [f"{python_name(each.name)}: {each.help}" for each in declared.parameters]
    call.__module__, call.__doc__ = "lifetest", "\n\n".join([declared.summary, *lines])
    setattr(call, "__signature__", _signature(declared, bool(owner)))
    return call


def _field(declared: Any) -> property:
    return property(lambda self: request({"get": declared.name, "on": self}), doc=declared.help)


def _build(interface: Any) -> None:
    names = {declared.name for declared in interface.functions}
    for declared in interface.classes:
        members: Dict[str, Any] = {python_name(field.name): _field(field) for field in declared.fields}
        members.update(__doc__=declared.summary, __module__="lifetest")
        members.update(_field_names=[field.name for field in declared.fields if not field.hidden])
        bases: List[type] = [classes.get("result", Result)]
        bases += [_Row] if declared.is_row else []
        bases += [_Closing] if f"{declared.name}:close" in names else []
        classes[declared.name] = type(class_name(declared.name), tuple(bases), members)
    for declared in interface.functions:
        owner, _, name = declared.name.rpartition(":")
        if owner:
            setattr(classes[owner], python_name(name), _function(declared))
        else:
            functions[name] = _function(declared)


_interface = request({"describe": True})
_interface.classes.sort(key=lambda declared: declared.name != "result")
_build(_interface)
version: str = _interface.version
