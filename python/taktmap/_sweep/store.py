"""A sweep's outcomes in a file of JSON lines, which only ever grows."""

from __future__ import annotations

import fcntl
import json
import os
from collections.abc import Mapping
from typing import BinaryIO

from .._errors import InputError
from .._plain import Path, to_json
from .outcome import Outcome

HEADER = b'{"format": 1, "content": "taktmap sweep"}\n'


def key_of(case: object) -> str:
    """The same text for a case and for what it reads back as."""
    return json.dumps(json.loads(to_json(case)), sort_keys=True)


class Store:
    """Without a path, it only remembers."""

    def __init__(self, path: Path | None) -> None:
        self.outcomes: dict[str, Outcome] = {}
        self._file: BinaryIO | None = None
        if path is None:
            return
        self._name = os.fsdecode(path)
        try:
            self._file = open(path, "a+b")
            self._lock(self._file)
            self._resume(self._file)
        except BaseException as error:
            self.close()
            if isinstance(error, OSError):
                raise InputError(f"{self._name}: {error.strerror}") from None
            raise

    def add(self, outcomes: Mapping[str, Outcome]) -> None:
        if self._file:
            self._file.writelines(_line(*item) for item in outcomes.items())
            self._file.flush()
        self.outcomes.update(outcomes)

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _lock(self, file: BinaryIO) -> None:
        # Unlike flock's lock, this one is not inherited by workers, which may outlive a kill.
        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise InputError(f"{self._name}: another sweep is using it") from None

    def _resume(self, file: BinaryIO) -> None:
        file.seek(0)
        start = file.read(len(HEADER))
        if not HEADER.startswith(start):
            raise InputError(f"{self._name}: this is not the store of a sweep")
        if start != HEADER:
            file.write(HEADER.removeprefix(start))
            file.flush()
            return
        for number, line in enumerate(file.readlines(), start=2):
            try:
                record = json.loads(line)
                key = key_of(record["case"])
                self.outcomes[key] = Outcome(to_json(record["result"]), record["error"])
            except (ValueError, KeyError, TypeError):
                if line.endswith(b"\n"):
                    cause = "the line is damaged; delete it to run its case again"
                    raise InputError(f"{self._name}:{number}: {cause}") from None
                file.truncate(file.tell() - len(line))  # A kill cut this write short.
            else:
                if not line.endswith(b"\n"):
                    file.write(b"\n")
                    file.flush()


def _line(key: str, outcome: Outcome) -> bytes:
    error = to_json(outcome.error)
    return (
        f'{{"case": {key}, "result": {outcome.columns}, "error": {error}}}\n'.encode()
    )
