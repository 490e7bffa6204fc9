from __future__ import annotations

from typing import Any


class InputError(ValueError):
    """The input is wrong, ambiguous or past a stated limit. The message is the command's."""

    cause: str = ""
    """The message without the place."""
    file: str | None = None
    line: int | None = None
    column: int | None = None

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.cause = message


class InternalError(RuntimeError):
    """One part of taktmap disagrees with another that checks it: a bug."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a call. `result` is what it would have returned at that moment."""

    result: Any = None


def interrupted(result: object) -> Interrupted:
    error = Interrupted()
    error.result = result
    return error
