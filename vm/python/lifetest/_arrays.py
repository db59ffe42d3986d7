"""Lets a method of one number, such as reliability, take many and answer in the same form."""
import math
import sys
from collections.abc import Iterable, Mapping
from typing import Any, List


def is_many(value: Any) -> bool:
    is_scalar = getattr(value, "ndim", None) == 0 or isinstance(value, (str, bytes, Mapping))
    return isinstance(value, Iterable) and not is_scalar


def flattened(values: Any) -> Any:
    """The numbers of an array or a frame of any shape, in one row."""
    if getattr(values, "ndim", 1) == 1:
        return values
    return (values.to_numpy() if hasattr(values, "to_numpy") else values).ravel()


def shaped_like(given: Any, answers: List[Any]) -> Any:
    """An array for an array, a series or a frame with the same labels for one of those, and otherwise a list."""
    if not hasattr(given, "shape"):
        return answers
    numbers = [math.nan if answer is None else answer for answer in answers]
    array = sys.modules["numpy"].array(numbers, dtype="float64").reshape(given.shape)
    if not hasattr(given, "iloc"):
        return array
    if hasattr(given, "columns"):
        return type(given)(array, index=given.index, columns=given.columns)
    return type(given)(array, index=given.index)
