"""Replays a saved scenario with triggered tasks and an executor."""

from pathlib import Path

HERE = Path(__file__).parent


def test_a_saved_scenario_gives_the_same_schedule(command_json):
    files = [HERE / "format-1/pipelines.yaml", HERE / "format-1/pipelines.best.json"]
    outcome = command_json(
        "simulate", *files, "--replay", HERE / "scenarios/pipelines.json"
    )
    observed = [task["observed_ns"] for task in outcome["tasks"]]
    microseconds = [time and time // 1000 for time in observed]
    assert microseconds == [4000, 8000, 8500, 1000, 5000, 5000, None, 2000]
