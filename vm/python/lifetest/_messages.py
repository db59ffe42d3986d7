"""Python's values to and from the messages of lifetest_call."""
import array
import datetime
import json
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, Callable, Dict, List, Optional

from ._library import Error, Message

_LONG_LIST = 64


class Record(Dict[str, Any]):
    """A dictionary whose keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


class Table:
    """Items together with named fields, as in `table(6700, mode="seal")` or `table(*steps, repeats=True)`."""

    def __init__(self, *items: Any, **fields: Any) -> None:
        self.items, self.fields = items, fields

    def __repr__(self) -> str:
        parts = [repr(item) for item in self.items] + [f"{name}={value!r}" for name, value in self.fields.items()]
        return f"table({', '.join(parts)})"


def _is_missing(value: Any) -> bool:
    return value is None or type(value).__name__ in ("NAType", "NaTType") or value != value


def _kind_of(value: Any) -> str:
    """NumPy's letter for the type of an array or a scalar: "f" for floats, "m" for durations, "M" for dates."""
    return str(getattr(getattr(value, "dtype", None), "kind", ""))


DURATION_ADVICE = 'Divide it by the unit of time that you want, as in durations / numpy.timedelta64(1, "h")'


def _plain_scalar(value: Any) -> Any:
    """A NumPy scalar as Python's own. Its item() would turn a date or a duration into a count of nanoseconds."""
    if _kind_of(value) == "m" or isinstance(value, datetime.timedelta):
        raise Error(f"a duration is not a number. {DURATION_ADVICE}", code="invalid_input")
    if getattr(value, "ndim", None) != 0:
        return value
    if getattr(value, "mask", False):
        return math.nan
    if _kind_of(value) == "M":
        return "" if value != value else value.astype("datetime64[us]").item().isoformat()
    return value.item()


class Encoder:
    """Writes one message. `other` gives the JSON of results and functions, or None."""

    def __init__(self, other: Callable[[Any], Optional[Any]]) -> None:
        self._other, self._numbers = other, bytearray()
        self.durations: List[str] = []  # the titles of the frames' columns that hold durations, which go as text

    def message(self, value: Any) -> Message:
        return json.dumps(self._value(value), ensure_ascii=False), bytes(self._numbers)

    def _beside(self, doubles: bytes) -> Any:
        first = len(self._numbers) // 8
        self._numbers += doubles
        return {"$numbers": [first, len(doubles) // 8]}

    def _array(self, values: Any) -> Optional[Any]:
        """NumPy's and pandas' numbers go as their bytes. Neither library is imported."""
        if _kind_of(values) not in ("i", "u", "f") or values.ndim != 1:
            return None
        if hasattr(values, "to_numpy"):
            values = values.to_numpy(dtype="float64", na_value=math.nan)
        elif hasattr(values, "filled"):
            values = values.astype("float64").filled(math.nan)
        return self._beside(values.astype("float64", copy=False).tobytes())

    def _column(self, title: str, values: Any) -> Any:
        if _kind_of(values) == "m":
            self.durations.append(title)
        found = self._array(values)
        if found:
            return found
        codes: Dict[Any, int] = {}
        coded = array.array("d", [codes.setdefault(value, len(codes)) for value in values.tolist()])
        labels = [
            "" if _is_missing(value) else self._value(value) if isinstance(value, numbers.Real) else str(value)
            for value in codes
        ]
        return {"$codes": self._beside(coded.tobytes()), "labels": labels}

    def _list(self, items: List[Any]) -> Any:
        if any(item is None for item in items):
            raise TypeError("lifetest: a list may not hold None")
        if len(items) >= _LONG_LIST and all(type(item) in (int, float) for item in items):
            return self._beside(array.array("d", items).tobytes())
        return [self._value(item) for item in items]

    def _value(self, value: Any) -> Any:
        value = _plain_scalar(value)
        if value is None or isinstance(value, (bool, str)):
            return value
        if isinstance(value, numbers.Integral):
            return int(value)
        if isinstance(value, numbers.Real):
            return float(value) if math.isfinite(value) else {"$number": str(float(value))}
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        return self._other(value) or self._composite(value)

    def _composite(self, value: Any) -> Any:
        if isinstance(value, Table):
            return {**self._value(value.fields), "$items": self._list(list(value.items))}
        if isinstance(value, Mapping):
            return {str(key): self._value(item) for key, item in value.items()}
        if hasattr(value, "columns") and hasattr(value, "items"):
            columns = [(str(name), cells) for name, cells in value.items()]
            return {"$frame": [{"title": title, "values": self._column(title, cells)} for title, cells in columns]}
        if type(value).__name__ == "NaTType":
            return ""
        if hasattr(value, "isoformat"):
            return value.isoformat()
        if isinstance(value, Iterable) and not isinstance(value, (bytes, set, frozenset)):
            return self._array(value) or self._list(list(value))
        raise TypeError(f"lifetest cannot take a {type(value).__name__}")


def decode(message: Message, other: Callable[[Dict[str, Any]], Optional[Any]]) -> Any:
    """`other` gives the result or the function that an object stands for, or None."""

    def convert(fields: Dict[str, Any]) -> Any:
        if "$number" in fields:
            return float(fields["$number"])
        if "$numbers" in fields:
            first, count = fields["$numbers"]
            return memoryview(message[1]).cast("d")[first:first + count].tolist()
        if "$items" in fields:
            return Table(*fields.pop("$items"), **fields)
        found = other(fields)
        return Record(fields) if found is None else found

    return json.loads(message[0], object_hook=convert)
