"""The notice of other people's code."""

import re
import shutil
import sys

import pybind11
import pytest


@pytest.mark.skipif(not shutil.which("dpkg-query"), reason="needs Debian's packages")
@pytest.mark.parametrize(
    ("component", "package"), [("program", "taktmap"), ("library", "libtaktmap-dev")]
)
def test_each_package_has_the_licences(run, build, tmp_path, component, package):
    words = ["--install", build, "--component", component, "--prefix", tmp_path]
    assert run("cmake", *words).stderr == ""
    text = (tmp_path / "share/doc" / package / "THIRD-PARTY-NOTICES").read_text()
    sources = set(re.findall(r"^- (\S+) \S+ \(Debian\)$", text, re.MULTILINE))
    assert sources >= {"coinor-cbc", "clp", "libyaml", "fmtlib", "cli11", "zlib"}
    assert "glibc" not in sources
    assert "Eclipse Public License" in text
    assert "GNU GENERAL PUBLIC LICENSE" in text  # Which GCC's notice only refers to.


def test_a_licence_comes_from_pip_or_is_missed_aloud(run, root, tmp_path):
    file = tmp_path / "notices"
    used = [pybind11.get_cmake_dir(), tmp_path / "libstray.a"]
    done = run(sys.executable, root / "packaging/notices.py", file, *used)
    assert f"pybind11 {pybind11.__version__} (Python)" in file.read_text()
    assert "Redistribution and use" in file.read_text()
    assert "- libstray.a" in file.read_text()
    assert done.stderr == f"warning: no licence was found for {used[1]}\n"
