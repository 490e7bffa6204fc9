"""Repeats the paper's evaluation and prints it as Markdown, beside the printed figures.

The search solves every case, and so does the MILP engine. It fails if they contradict each other.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import printed
from printed import OBJECTIVES, POLICIES

ROOT = Path(__file__).resolve().parents[2]
MODEL = str(ROOT / "examples" / "waters2019.yaml")
PRINTED_DEPLOYMENT = str(ROOT / "examples" / "waters2019-paper.yaml")

Result = dict[str, Any]
Results = dict[tuple[float, str, str], Result]  # By scale, policy and objective.


def ask(taktmap: str, *arguments: str) -> str:
    command = [taktmap, *arguments, "--analysis", "checkpoint", "--json"]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != 3:  # A case without an answer shows in its table.
        done.check_returncode()
    return done.stdout


def sweep(taktmap: str, *options: str) -> Results:
    grid = ["--policy", ",".join(POLICIES), "--objective", ",".join(OBJECTIVES)]
    lines = ask(
        taktmap, "sweep", MODEL, *grid, "--wcet-scale", "1,0.8", *options
    ).splitlines()
    return {
        (r["wcet_scale"], r["policy"], r["objective"]["name"]): r
        for r in map(json.loads, lines)
    }


def section(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"## {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print(f"| {' | '.join(row)} |")
    print()


def ms(nanoseconds: int) -> str:
    return f"{nanoseconds / 1e6:.4f}".removesuffix("0")


def value(result: Result) -> str:
    goal = result["objective"]
    return (
        f"{ms(goal['value'])} ms"
        if goal["name"].endswith("latency")
        else f"{goal['value']:.6f}"
    )


def effort(result: Result) -> str:
    if result["status"] == "unknown":
        return "no answer"
    if result["status"] != "optimal":
        return f"{value(result)}, {100 * result['objective']['gap']:.2f} % gap"
    seconds = result["seconds"]
    return f"{1000 * seconds:.1f} ms" if seconds < 0.1 else f"{seconds:.2f} s"


def offloads(key: tuple[float, str, str], result: Result) -> list[str]:
    ours = [task["name"] for task in result["tasks"] if any(task["offload"])]
    stated = printed.offloaded(*key)
    theirs = (
        ""
        if stated is None
        else "the same"
        if stated == set(ours)
        else ", ".join(sorted(stated))
    )
    return [", ".join(ours), theirs]


def optima(search: Results, milp: Results) -> None:
    header = [
        "policy",
        "objective",
        "optimum",
        "offloaded",
        "in the paper",
        "search",
        "CBC",
    ]
    rows: dict[float, list[list[str]]] = {1: [], 0.8: []}
    for key, result in search.items():
        scale, policy, objective = key
        row = [policy, objective, value(result), *offloads(key, result)]
        row += [effort(result), effort(milp[key])]
        cplex = (
            [printed.CPLEX[policy][OBJECTIVES.index(objective)]] if scale == 1 else []
        )
        rows[scale].append(row + cplex)
    section("Optima and times (Table 3)", [*header, "CPLEX, printed"], rows[1])
    section("WCETs at 80 %", header, rows[0.8])


def deployment(ours: Result, theirs: Result) -> None:
    def cells(task: Result) -> list[str]:
        core = " + ".join([task["core"], *filter(None, task["offload"])])
        return [core, str(task["priority"]), ms(task["response_ns"])]

    pairs = zip(theirs["tasks"], ours["tasks"], strict=True)
    section(
        "The deployment for max-latency under round-robin (Table 2)",
        [
            "task",
            "printed",
            "priority",
            "bound, ms",
            "taktmap",
            "priority",
            "bound, ms",
        ],
        [
            *([a["name"], *cells(a), *cells(b)] for a, b in pairs),
            ["longest chain", "", "", value(theirs), "", "", value(ours)],
        ],
    )


def latencies(search: Results) -> None:
    columns = []
    for objective in OBJECTIVES:
        chains = search[1, "fixed-priority", objective]["chains"]
        for column in (
            printed.LATENCIES[objective],
            [c["latency_ns"] / 1e6 for c in chains],
        ):
            columns.append(
                [f"{figure:.3f}" for figure in (*column, max(column), sum(column))]
            )
    names = [chain["name"] for chain in chains] + ["longest", "sum"]
    header = [
        title
        for objective in OBJECTIVES
        for title in (f"{objective}, printed", "taktmap")
    ]
    section(
        "Chain latencies in ms under fixed priority (Table 4)",
        ["chain", *header],
        zip(names, *columns, strict=True),
    )


def ratios(search: Results) -> None:
    def cell(task: Result) -> str:
        response, away = (
            task[key] / task["deadline_ns"] for key in ("response_ns", "suspension_ns")
        )
        return f"{response:.2f}" + (f" ({away:.2f})" if any(task["offload"]) else "")

    plotted = {
        key: r for key, r in search.items() if key[0] == 1 or key[2] == "max-latency"
    }
    names = [task["name"] for task in next(iter(search.values()))["tasks"]]
    section(
        "Response time, and suspension in brackets, over the deadline",
        ["scale", "policy", "objective", *names],
        ([f"{s:g}", p, o, *map(cell, r["tasks"])] for (s, p, o), r in plotted.items()),
    )


def contradicts(milp: Result, search: Result) -> bool:
    optimum, claim = search["objective"]["value"], milp["objective"]
    slack = 0 if isinstance(optimum, int) else 1e-9 * optimum
    return bool(
        milp["status"] == "infeasible"
        or claim["bound"] > optimum + slack
        or (claim["value"] is not None and claim["value"] < optimum - slack)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--taktmap", default=str(ROOT / "build" / "taktmap"))
    parser.add_argument("--formulation", default="strong")
    parser.add_argument(
        "--time-limit", default="30", help="seconds for each case of the MILP"
    )
    args = parser.parse_args()

    search = sweep(args.taktmap, "--threads", "1")
    milp = sweep(
        args.taktmap, "--formulation", args.formulation, "--time-limit", args.time_limit
    )
    theirs = json.loads(ask(args.taktmap, "analyze", MODEL, PRINTED_DEPLOYMENT))
    optima(search, milp)
    deployment(search[1, "round-robin", "max-latency"], theirs)
    latencies(search)
    ratios(search)
    if wrong := [key for key in search if contradicts(milp[key], search[key])]:
        sys.exit(f"the engines contradict each other on {wrong}")


if __name__ == "__main__":
    main()
