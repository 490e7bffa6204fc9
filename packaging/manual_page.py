"""Writes the manual page: manual_page.py PROGRAM FILE."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path

from help_text import Entry, Help, ask, read

# The other tables of a command's help are the same for many commands, and stand once.
OWN_TABLES = ("Positionals", "Options")


def roff(text: str) -> str:
    """The text as it is, whatever its lines start with."""
    escaped = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    spelled = "".join(c if c.isascii() else rf"\[u{ord(c):04X}]" for c in escaped)
    return "\n".join(line and rf"\&{line}" for line in spelled.splitlines())


def table(entries: list[Entry]) -> Iterator[str]:
    for entry in entries:
        term = entry.term.replace(",-", ", -").replace(" REQUIRED", "")
        yield f".TP\n\\fB{roff(term)}\\fR\n{roff(entry.meaning)}"


def examples(help_: Help) -> Iterator[str]:
    yield from (".PP", ".EX", *map(roff, help_.examples), ".EE")


def command(name: str, help_: Help) -> Iterator[str]:
    yield f".SS {name}\n\\fB{roff(help_.usage)}\\fR\n.PP\n{roff(help_.summary)}."
    for heading in OWN_TABLES:
        entries = help_.tables.get(heading, [])
        yield from table([entry for entry in entries if "--help" not in entry.names])
    if shared := [heading for heading in help_.tables if heading not in OWN_TABLES]:
        yield f".PP\nSee also {' and '.join(shared).upper()}."
    if help_.remarks:
        yield f".PP\n{roff(help_.remarks)}"
    yield from examples(help_)


def page(program: Path) -> Iterator[str]:
    top, commands = read(program)
    yield f'.TH TAKTMAP 1 "" "{ask(program, "--version").strip()}" "User Commands"'
    yield f".SH NAME\ntaktmap \\- {top.summary[0].lower()}{top.summary[1:-1]}"
    yield f".SH SYNOPSIS\n{roff(top.usage)}"
    yield from (".SH OPTIONS", *table(top.options), ".SH COMMANDS")
    for name, help_ in commands.items():
        yield from command(name, help_)
    tables = {h: rows for each in commands.values() for h, rows in each.tables.items()}
    for heading, entries in tables.items():
        if heading not in OWN_TABLES:
            yield from (f".SH {heading.upper()}", *table(entries))
    yield from (".SH EXIT STATUS", *table(top.tables["Exit status"]))
    yield ".SH SEE ALSO\nThe manual and the examples in share/doc/taktmap."


if __name__ == "__main__":
    Path(sys.argv[2]).write_text("\n".join(page(Path(sys.argv[1]))) + "\n")
