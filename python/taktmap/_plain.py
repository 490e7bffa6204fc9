"""Users' values as JSON, which is how they reach the library's readers and a sweep's store."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from datetime import timedelta
from decimal import Decimal
from typing import Any

Path = str | os.PathLike[str]
Row = dict[str, Any]
Words = dict[str, list[bytes]]


def _simplified(value: object) -> object:
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        return value.tolist()
    if isinstance(value, timedelta):
        # pandas' subclass is finer than a microsecond.
        extra = getattr(value, "nanoseconds", 0)
        return f"{value // timedelta(microseconds=1) * 1000 + extra}ns"
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, set | frozenset):
        return sorted(value)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    kind = type(value).__name__
    raise TypeError(f"a value of the type {kind} cannot be written as JSON")


def to_json(value: object) -> str:
    return json.dumps(value, default=_simplified)


def to_document(value: object) -> bytes:
    """For the library's YAML reader, which takes no surrogate pairs."""
    return json.dumps(value, default=_simplified, ensure_ascii=False).encode()


def paths_among(*values: object) -> tuple[bytes, ...]:
    """In a form that outlasts a change of the working folder."""
    paths = (value for value in values if isinstance(value, str | os.PathLike))
    return tuple(os.fsencode(os.path.abspath(path)) for path in paths)


def to_words(**options: object) -> Words:
    """Keyword arguments as they would be typed after the command's options."""
    return {
        name: [os.fsencode(word) for word in _words(value)]
        for name, value in options.items()
        if value is not None and value is not False
    }


def _words(value: object) -> list[str]:
    if isinstance(value, float):
        # Past 15 digits there is only noise, as in 0.1 * 7.
        return [f"{round(value, 16):.15g}"]
    if isinstance(value, str | int):
        return [str(value)]
    if isinstance(value, Mapping):
        return [f"{key}={word}" for key in value for word in _words(value[key])]
    if isinstance(value, list):
        return [word for item in value for word in _words(item)]
    return _words(_simplified(value))
