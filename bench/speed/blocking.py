"""The tables on models with locks and sections, and on what those keys cost the others."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from copy import copy
from pathlib import Path
from statistics import geometric_mean

from runs import OBJECTIVES, Bench
from tables import ROOT, Rows, duration, proof_row

SEEDS = range(1, 6)

# The locks for each four tasks, and the other options.
FAMILIES = {
    "locks of each protocol, and sections": (1.0, "--section-share 0.3"),
    "many spin locks, and sections": (1.5, "--protocol spin --section-share 0.3"),
    "every key": (
        0.75,
        "--section-share 0.3 --non-preemptive-share 0.3 --interrupts 2 --above 2"
        " --context-switch 5us --deadline-factor 1.5",
    ),
}


def model_of(bench: Bench, family: str, tasks: int, seed: int) -> Path:
    locks, options = FAMILIES[family]
    size = f"--tasks {tasks} --locks {round(locks * tasks / 4)}"
    return bench.generated(f"{size} {options} --seed {seed}")


def blocking(bench: Bench) -> Rows:
    return family_rows(bench, FAMILIES, model_of)


def family_rows(
    bench: Bench, families: Iterable[str], model: Callable[[Bench, str, int, int], Path]
) -> Rows:
    """`model` takes a family, a number of tasks and a seed."""
    yield [
        "family",
        "proven at 16 tasks",
        "median time",
        "longest",
        "gaps of the rest",
        "deployments at 200 tasks",
        "longest",
    ]
    for family in families:
        small, large = (
            [
                bench.optimize(
                    model(bench, family, tasks, seed),
                    objective,
                    10,
                    *("--analysis", "tight", "--gap", gap),
                )
                for seed in SEEDS
                for objective in OBJECTIVES
            ]
            for tasks, gap in ((16, 0), (200, 1))
        )
        times = [run.seconds for run in large if run.value]
        found = [f"{len(times)} of {len(large)}", duration(max(times, default=0))]
        yield [*proof_row(family, small), *found]


def against(bench: Bench, other_program: Path) -> Rows:
    """Each case takes the least time of runs that alternate between the two programs."""
    other = copy(bench)
    other.taktmap = other_program
    waters = [(ROOT / "examples/waters2019.yaml", name) for name in OBJECTIVES]
    yield ["models", "time against the other program"]
    for label, cases, gap in (
        ("WATERS 2019", waters, 0),
        ("proofs of 12, 16 and 20 tasks", bench.cases(12, 16, 20), 0),
        ("first deployments of 200 and 1,000 tasks", bench.cases(200, 1000), 1),
    ):
        ratios = []
        for model, objective in cases:
            options = (model, objective, 10, "--analysis", "tight", "--gap", gap)
            pairs = [
                (bench.optimize(*options).seconds, other.optimize(*options).seconds)
                for _ in range(9)
            ]
            ours, theirs = (min(times) for times in zip(*pairs, strict=True))
            ratios.append(ours / theirs)
        yield [label, f"× {geometric_mean(ratios):.3f}"]
