"""The tables on models with triggers and executors."""

from __future__ import annotations

import json
from pathlib import Path

from blocking import family_rows
from runs import Bench, timed
from tables import ROOT, Rows, duration

# The pipelines and the executors for each 16 tasks, and the other options.
FAMILIES = {
    "three pipelines, and timers": (3, 0, ""),
    "four pipelines": (4, 0, ""),
    "three pipelines, two executors": (3, 2, ""),
    "three pipelines, with sections": (3, 0, "--section-share 0.3"),
    "three pipelines, limits on reaction time": (
        3,
        0,
        "--chain-limit 3 --limit-metric reaction_time",
    ),
}


def model_of(bench: Bench, family: str, tasks: int, seed: int) -> Path:
    lines, executors, options = FAMILIES[family]
    size = f"--tasks {tasks} --pipelines {lines * tasks // 16}"
    size += f" --executors {executors * tasks // 16}"
    return bench.generated(f"{size} {options} --seed {seed}")


def pipelines(bench: Bench) -> Rows:
    return family_rows(bench, FAMILIES, model_of)


def autoware(bench: Bench) -> Rows:
    def milliseconds(nanoseconds: int) -> str:
        return f"{nanoseconds / 1e6:.3f} ms"

    yield [
        "threads",
        "first deployment",
        "proof",
        "hot path",
        "of that at the join",
        "worst simulated",
    ]
    best = bench.scratch / "autoware.json"
    for label, file in (
        ("five executors", "autoware.yaml"),
        ("one for each callback", "autoware-threads.yaml"),
    ):
        model = ROOT / "examples" / file
        first = bench.optimize(
            model, "max-latency", 10, "--analysis", "tight", "--gap", 1
        )
        result, seconds, _ = timed([bench.taktmap, "optimize", model, "--json"])
        best.write_text(json.dumps(result))
        bound, seen = (
            timed([bench.taktmap, command, model, best, "--json"])[0]["chains"][0]
            for command in ("explain", "simulate")
        )
        yield [
            label,
            duration(first.seconds),
            duration(seconds) if result["status"] == "optimal" else "none",
            milliseconds(bound["latency_ns"]),
            milliseconds(bound["join_ns"]),
            milliseconds(seen["observed_ns"]),
        ]
