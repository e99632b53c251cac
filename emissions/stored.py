"""Dataclasses to JSON and back. A field added later needs only a default for old rows to open."""

import dataclasses
import types
from collections.abc import Callable, Mapping
from datetime import date
from enum import Enum
from functools import cache
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

T = TypeVar("T")
NOT_STORED = {"stored": False}  # a field's metadata
STORED_IF_SET = {"stored": "if set"}  # for a later field of something whose stored form is hashed


def to_stored(value: Any) -> Any:
    if isinstance(value, Enum):
        return value.value
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {key: to_stored(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_stored(item) for item in value]
    return {
        field.name: to_stored(getattr(value, field.name))
        for field in dataclasses.fields(value)
        if field.metadata != NOT_STORED and (field.metadata != STORED_IF_SET or getattr(value, field.name))
    }


def from_stored(kind: type[T], stored: Any) -> T:
    return _decoder(kind)(stored)  # type: ignore[arg-type]


_hints = cache(get_type_hints)


@cache
def _decoder(kind: Any) -> Callable[[Any], Any]:
    origin, arguments = get_origin(kind), get_args(kind)
    if dataclasses.is_dataclass(kind) and isinstance(kind, type):
        return lambda stored: kind(**{key: _decoder(_hints(kind)[key])(item) for key, item in stored.items()})
    if origin is types.UnionType:
        arms = [arm for arm in arguments if arm is not type(None)]
        if len(arms) == 1:
            return lambda stored: None if stored is None else _decoder(arms[0])(stored)
        nested: Any = next(arm for arm in arms if hasattr(arm, "__dataclass_fields__"))
        return lambda stored: _decoder(nested)(stored) if isinstance(stored, dict) else stored
    if origin in (list, tuple):
        return lambda stored: origin(map(_decoder(arguments[0]), stored))
    if origin in (dict, Mapping):
        return lambda stored: {key: _decoder(arguments[1])(item) for key, item in stored.items()}
    if kind is date:
        return date.fromisoformat
    # PostgreSQL hands back a large float as an integer.
    return kind if kind is float or issubclass(kind, Enum) else lambda stored: stored
