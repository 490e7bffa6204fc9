"""The tables that compare the analyses."""

from __future__ import annotations

from statistics import geometric_mean

from runs import OBJECTIVES, Bench
from tables import ROOT, Rows, proof_row

ANALYSES = ["checkpoint", "jitter", "tight"]
POLICIES = ["round-robin", "fixed-priority", "no-contention"]
WATERS = ROOT / "examples/waters2019.yaml"


def change(ratio: float) -> str:
    return f"{100 * (ratio - 1):+.2f} %"


def tight(bench: Bench) -> Rows:
    yield ["under `tight`", "proven", "median time", "longest", "gaps of the rest"]
    options = ["--analysis", "tight"]
    runs = [
        bench.optimize(
            WATERS, objective, 10, *options, "--policy", policy, "--wcet-scale", scale
        )
        for objective in OBJECTIVES
        for policy in POLICIES
        for scale in (1, 0.8)
    ]
    yield proof_row("WATERS 2019", runs)
    for sizes in [(8, 10, 12), (16,), (20,), (24,)]:
        runs = [bench.optimize(*case, 10, *options) for case in bench.cases(*sizes)]
        yield proof_row(f"{', '.join(map(str, sizes))} tasks, 10 s", runs)


def waters(bench: Bench) -> Rows:
    yield ["WATERS 2019", "objective", *(f"`{name}`" for name in ANALYSES)]
    for policy in POLICIES:
        for objective in OBJECTIVES:
            row = [policy, objective]
            for name in ANALYSES:
                options = ["--policy", policy, "--analysis", name]
                value = bench.optimize(WATERS, objective, 10, *options).value
                row.append(
                    f"{value / 1e6:.3f} ms"
                    if "latency" in objective
                    else f"{value:.4f}"
                )
            yield row


def optima(bench: Bench) -> Rows:
    yield [
        "8 to 16 tasks, against `jitter`",
        "`checkpoint`, mean",
        "`tight`, mean",
        "`tight`, most",
    ]
    for objective in OBJECTIVES:
        cases = [case for case in bench.cases(8, 10, 12, 16) if case[1] == objective]
        loose, usual, close = (
            [bench.optimize(*case, 10, "--analysis", name).value for case in cases]
            for name in ANALYSES
        )
        above = [one / base for one, base in zip(loose, usual) if one and base]
        below = [one / base for one, base in zip(close, usual) if base]
        yield [
            objective,
            *map(change, (geometric_mean(above), geometric_mean(below), min(below))),
        ]


def halves(bench: Bench) -> Rows:
    yield [
        "`tight` in 2 s, against `jitter` in 1 s",
        "mean",
        "worst case",
        "longest run",
    ]
    for tasks in (50, 200, 1000):
        cases = [(bench.models(tasks)[0], objective) for objective in OBJECTIVES]
        runs = [bench.optimize(*case, 2, "--analysis", "tight") for case in cases]
        ratios = [
            run.value / bench.optimize(*case, 1).value for run, case in zip(runs, cases)
        ]
        longest = max(run.seconds for run in runs)
        yield [
            f"{tasks} tasks",
            change(geometric_mean(ratios)),
            change(max(ratios)),
            f"{longest:.2f} s",
        ]
