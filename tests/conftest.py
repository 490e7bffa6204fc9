"""The tests in Python use the program and the module of a CMake build, and compile nothing."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def pytest_addoption(parser):
    parser.addoption(
        "--build", type=Path, default=ROOT / "build", help="CMake's folder"
    )


def pytest_configure(config):
    build = config.getoption("build").resolve()
    sys.path.insert(0, str(build / "python"))
    os.environ["PYTHONPATH"] = str(build / "python")
    os.environ["MPLBACKEND"] = "Agg"
    folders = [str(build), str(Path(sys.executable).parent), os.environ["PATH"]]
    os.environ["PATH"] = os.pathsep.join(folders)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build(pytestconfig):
    return pytestconfig.getoption("build").resolve()


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """The working folder: a copy of examples/, with another in its examples/."""
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="session")
def run():
    """Runs a program, which must end with one of the statuses."""

    def run(*words, status=(0,), **options):
        done = subprocess.run(
            [str(word) for word in words],
            capture_output=True,
            encoding="utf-8",
            timeout=600,
            **options,
        )
        assert done.returncode in status, f"{words}\n{done.stdout}\n{done.stderr}"
        return done

    return run


@pytest.fixture(scope="session")
def command_json(run):
    """What a command prints with --json, whatever its verdict."""
    return lambda *words: json.loads(
        run("taktmap", *words, "--json", status=(0, 1)).stdout
    )
