"""Writes the completions for bash, zsh and fish: completions.py PROGRAM FOLDER."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from shlex import quote

from help_text import Entry, Help, read

# An empty reply makes bash complete file names.
BASH = """\
_taktmap() {
  local word=$2 previous=$3 words=
  if ((COMP_CWORD == 1)); then
    words=%s
  else
    # "=" splits --option=value into three words.
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    case "${COMP_WORDS[1]} $previous" in
%s
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _taktmap taktmap"""


def names(options: list[Entry]) -> list[str]:
    return [name for option in options for name in option.names]


def bash(top: Help, commands: dict[str, Help]) -> Iterator[str]:
    cases = []
    for name, command in commands.items():
        for option in command.options:
            if option.choices:
                pattern = "|".join(quote(f"{name} {each}") for each in option.names)
                cases.append(f"{pattern}) words={quote(' '.join(option.choices))}")
        options = quote(" ".join(names(command.options)))
        cases.append(f"'{name} '*) [[ $word == -* ]] && words={options}")
    first = quote(" ".join([*commands, *names(top.options)]))
    yield BASH % (first, "\n".join(f"      {case} ;;" for case in cases))


def zsh_options(options: list[Entry]) -> Iterator[str]:
    for option in options:
        meaning = re.sub(r"([][:\\])", r"\\\1", option.meaning)
        action = "_files" if option.takes_file else f"({' '.join(option.choices)})"
        value = f":{option.value}:{action}" if option.value else ""
        for name in option.names:
            yield quote(f"{name}[{meaning}]{value}")


def zsh(top: Help, commands: dict[str, Help]) -> Iterator[str]:
    described = (quote(f"{name}:{each.summary}") for name, each in commands.items())
    yield "#compdef taktmap"
    yield "if ((CURRENT == 2)); then"
    yield f"  local -a described=({' '.join(described)})"
    yield "  _describe command described"
    yield f"  _arguments {' '.join(zsh_options(top.options))}"
    yield "  return\nfi\nshift words\n((CURRENT--))\ncase $words[1] in"
    for name, command in commands.items():
        options = " ".join(zsh_options(command.options))
        yield f"  {name}) _arguments {options} '*:file:_files' ;;"
    yield "esac"


def fish_options(condition: str, options: list[Entry]) -> Iterator[str]:
    for option in options:
        words = ["complete -c taktmap -n", quote(condition)]
        for name in option.names:
            words += ["-l" if name.startswith("--") else "-s", name.lstrip("-")]
        if option.value:
            words.append("-r" if option.takes_file else "-x")
        if option.choices:
            words += ["-a", quote(" ".join(option.choices))]
        yield " ".join([*words, "-d", quote(option.meaning)])


def fish(top: Help, commands: dict[str, Help]) -> Iterator[str]:
    first = "__fish_use_subcommand"
    yield from fish_options(first, top.options)
    for name, command in commands.items():
        yield f"complete -c taktmap -n {first} -f -a {name} -d {quote(command.summary)}"
        yield from fish_options(f"__fish_seen_subcommand_from {name}", command.options)


def main() -> None:
    program, folder = map(Path, sys.argv[1:])
    top, commands = read(program)
    folder.mkdir(parents=True, exist_ok=True)
    for file, shell in (("taktmap", bash), ("_taktmap", zsh), ("taktmap.fish", fish)):
        text = "\n".join(shell(top, commands)) + "\n"
        (folder / file).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
