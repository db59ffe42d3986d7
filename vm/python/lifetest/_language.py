"""The language's functions and results, made from its own declarations."""
import difflib
import inspect
import keyword
import warnings
from typing import Any, Callable, Dict, List, Optional, Type

from ._library import Message, Session
from ._messages import Encoder, decode


class Warning(UserWarning):
    """What a careful reader of a result should know."""

    __module__ = "lifetest"


class Result:
    """What a function gives. Its class has its fields and methods."""

    def __init__(self, number: int) -> None:
        self._number = number

    def __del__(self) -> None:
        _released.append(self._number)

    def __setattr__(self, name: str, value: Any) -> None:
        if name != "_number":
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


_released: List[int] = []
_passed: List[Callable[..., Any]] = []
classes: Dict[str, Type[Result]] = {}
functions: Dict[str, Callable[..., Any]] = {}


def _to_json(value: Any) -> Optional[Any]:
    if isinstance(value, Result):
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


def request(fields: Dict[str, Any]) -> Any:
    """Makes one call of the library, and shows its warnings as those of the user's line."""
    released = [_released.pop() for _ in range(min(len(_released), 60))]
    answer = decode(_session.call(Encoder(_to_json).message({**fields, "release": released})), _from_json)
    for text in answer.warnings:
        warnings.warn(text, Warning, stacklevel=3)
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
    has_several = "," in declared.get("returns", "")

    def call(*listed: Any, **named: Any) -> Any:
        fields = {key[:-1] if keyword.iskeyword(key[:-1]) else key: value for key, value in named.items()}
        on, arguments = (listed[0], listed[1:]) if owner else (None, listed)
        value = request({"call": name, "on": on, "arguments": arguments, "fields": fields})
        return tuple(value) if has_several else value

    call.__name__ = call.__qualname__ = python_name(name)
    lines = [f"{python_name(each.name)}: {each.help}" for each in declared.parameters]
    call.__module__, call.__doc__ = "lifetest", "\n\n".join([declared.summary, *lines])
    setattr(call, "__signature__", _signature(declared, bool(owner)))
    return call


def _field(declared: Any) -> property:
    return property(lambda self: request({"get": declared.name, "on": self}), doc=declared.help)


def _build(interface: Any) -> None:
    for declared in interface.classes:
        members: Dict[str, Any] = {python_name(field.name): _field(field) for field in declared.fields}
        members.update(__doc__=declared.summary, __module__="lifetest")
        base = classes.get("result", Result)
        classes[declared.name] = type(class_name(declared.name), (base,), members)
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
