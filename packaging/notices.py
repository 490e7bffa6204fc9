"""Writes the notice of other people's code in a package: notices.py FILE PATH...

Each PATH is a library, or the folder of one, that the build used. Its licence is taken from the
Debian or Python package that installed it.
"""

from __future__ import annotations

import importlib.metadata
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

PREFACE = """\
taktmap is built with the libraries below, and this package may hold code of each.
They keep their own licences. The source of a Debian package is available with
'apt-get source NAME=VERSION'."""

COMMON_LICENCE = re.compile(r"/usr/share/common-licenses/[\w.+-]*[\w+]")


def dpkg_query(*words: str) -> str:
    """What it prints, which leaves out what it does not know."""
    if not shutil.which("dpkg-query"):
        return ""
    words = ("dpkg-query", *words)
    return subprocess.run(words, capture_output=True, text=True, check=False).stdout


def debian_owners(paths: Sequence[Path]) -> dict[Path, str]:
    # Where /lib leads to /usr/lib, dpkg knows a file by only one of its two names.
    names = {str(p).removeprefix(usr): p for p in paths for usr in ("", "/usr")}
    found = re.findall(r"^(\S+): (/.*)", dpkg_query("--search", *names), re.MULTILINE)
    return {names[name]: package for package, name in found}


def debian_notice(package: str) -> tuple[str, str] | None:
    fields = "${Package} ${source:Package} ${source:Version}"
    name, source, version = dpkg_query("--show", "-f", fields, package).split()
    licence = Path("/usr/share/doc", name, "copyright")
    if not licence.exists():
        return None
    return f"{source} {version} (Debian)", licence.read_text("utf-8", "replace")


def python_notice(path: Path) -> tuple[str, str] | None:
    for package in importlib.metadata.distributions():
        if not path.is_relative_to(
            Path(str(package.locate_file(package.name))).resolve()
        ):
            continue
        licences = [f for f in package.files or [] if f.name.startswith("LICENSE")]
        if licences:
            text = "\n".join(file.read_text("utf-8") for file in licences)
            return f"{package.name} {package.version} (Python)", text
    return None


def notices(paths: Sequence[Path]) -> Iterator[tuple[str, str]]:
    """Titles and texts."""
    owners = debian_owners(paths)
    for path in paths:
        notice = debian_notice(owners[path]) if path in owners else python_notice(path)
        if not notice:
            print(f"warning: no licence was found for {path}", file=sys.stderr)
        yield notice or (path.name, "The system of the build had no licence for it.")


def document(paths: Sequence[Path]) -> str:
    texts = dict(sorted(notices(paths)))
    # Debian's notices refer to the usual licences, which other systems lack.
    for name in sorted(set(COMMON_LICENCE.findall("\n".join(texts.values())))):
        if Path(name).is_file():
            texts[name] = Path(name).read_text("utf-8")
    contents = "\n".join(f"- {title}" for title in texts)
    sections = (f"{'=' * 79}\n{title}\n\n{text}" for title, text in texts.items())
    return "\n\n".join([PREFACE, contents, *sections])


if __name__ == "__main__":
    used = sorted({Path(word).resolve() for word in sys.argv[2:]})
    Path(sys.argv[1]).write_text(document(used), "utf-8")
