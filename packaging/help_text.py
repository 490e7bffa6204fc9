"""Reads the program's --help, so that its manual page and completions cannot go stale."""

from __future__ import annotations

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

WORD = r"[a-z][a-z0-9_-]*"


@dataclass(frozen=True)
class Entry:
    """A row of the help, such as "-o,--output FILE" and its meaning."""

    term: str
    meaning: str

    @property
    def names(self) -> list[str]:
        return self.term.split()[0].split(",")

    @property
    def value(self) -> str:
        """What the help calls an option's value; empty for a flag."""
        words = [word for word in self.term.split()[1:] if word != "REQUIRED"]
        return words[0] if words else ""

    @property
    def takes_file(self) -> bool:
        return self.value in ("FILE", "PATH", "FOLDER", "MODEL", "DEPLOYMENT")

    @property
    def choices(self) -> list[str]:
        """The words of a meaning that starts with "a, b or c"."""
        listed = re.match(rf"(?:{WORD}, )*{WORD} or {WORD}", self.meaning)
        return re.split(", | or ", listed[0]) if listed and self.value else []


@dataclass(frozen=True)
class Help:
    summary: str
    usage: str
    tables: dict[str, list[Entry]]
    examples: list[str]
    remarks: str

    @property
    def options(self) -> list[Entry]:
        """Under whichever heading."""
        rows = (entry for table in self.tables.values() for entry in table)
        return [entry for entry in rows if entry.term.startswith("-")]


def entries(rows: str) -> list[Entry]:
    """A meaning follows its term after a gap, or on lines that are indented further."""
    found = []
    for row in re.split(r"\n(?=  \S)", rows):
        term, *meaning = re.split(r"\s{2,}", row.strip())
        found.append(Entry(term, " ".join(meaning)))
    return found


def parse(text: str) -> Help:
    summary, rest = text.split("Usage: ", 1)
    usage, *paragraphs = re.split(r"\n\n+", rest.strip())
    tables = {}
    examples = []
    remarks = []
    for paragraph in paragraphs:
        section = re.fullmatch(r"([A-Z][\w ]*):\n(  .*)", paragraph, re.DOTALL)
        if not section:
            remarks.append(paragraph)
        elif section[1] == "Examples":
            examples = [line.removeprefix("  ") for line in section[2].splitlines()]
        else:
            tables[section[1]] = entries(section[2])
    return Help(summary.strip(), usage, tables, examples, "\n\n".join(remarks))


def ask(program: Path, *words: str) -> str:
    return subprocess.check_output([program, *words], encoding="utf-8")


def read(program: Path) -> tuple[Help, dict[str, Help]]:
    """The program's own help, and that of each command."""
    top = parse(ask(program, "--help"))
    names = [entry.term for entry in top.tables["Commands"]]
    return top, {name: parse(ask(program, name, "--help")) for name in names}
