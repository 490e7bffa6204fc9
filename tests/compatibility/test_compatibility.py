"""Holds today's release to the saved files and programs; see README.md."""

import json
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
RESULTS = sorted((HERE / "format-1").glob("*.*.json"))


def cut_to(new, saved):
    """The new JSON without the keys that it has gained."""
    if isinstance(saved, dict) and isinstance(new, dict):
        return {key: cut_to(new[key], saved[key]) for key in saved if key in new}
    if isinstance(saved, list) and isinstance(new, list) and len(new) == len(saved):
        return [cut_to(*pair) for pair in zip(new, saved)]
    return new


def model_of(file):
    return file.with_name(file.name.split(".")[0] + ".yaml")


@pytest.mark.parametrize("file", RESULTS, ids=lambda file: file.name)
def test_a_saved_result_still_holds(file, command_json):
    saved = json.loads(file.read_text())
    if "status" not in saved:
        assert cut_to(command_json("check", model_of(file)), saved) == saved
        return

    objective = saved["objective"]
    options = ["--analysis", saved["analysis"], "--objective", objective["name"]]
    options += ["--wcet-scale", saved["wcet_scale"]]
    options += ["--policy", saved["policy"]] if saved["policy"] else []
    if saved["tasks"]:
        again = command_json("analyze", model_of(file), file, *options)
        for key in ("tasks", "chains", "violations"):
            assert cut_to(again[key], saved[key]) == saved[key]
    if saved["stop"]:
        # Another deployment may be as good.
        again = command_json("optimize", model_of(file), *options, "--time-limit", 500)
        value = objective["value"]
        within = pytest.approx(value, rel=1e-9) if isinstance(value, float) else value
        assert again["objective"]["value"] == within
    assert again["status"] == saved["status"]
    assert set(again) >= set(saved)


@pytest.mark.parametrize(
    "words",
    [["sh", "program.sh"], [sys.executable, "program.py"]],
    ids=["shell", "python"],
)
def test_a_program_still_passes(words, run, tmp_path):
    run(words[0], HERE / words[1], cwd=tmp_path)
