"""Races the search against MILP solvers and CP-SAT, each on one pinned core."""

from __future__ import annotations

import argparse
import json
import os
import queue
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path

import standings
from contestants import CONTESTANTS, PEERS, Case, Run, run
from standings import Heats

ROOT = Path(__file__).resolve().parents[2]
POLICIES = ("no-contention", "round-robin", "fixed-priority")
OBJECTIVES = ("max-latency", "sum-latency", "max-ratio", "sum-ratio")
SIZES = (8, 12, 16, 24, 32, 50, 200, 1000)
LADDER_OBJECTIVES = ("max-latency", "sum-ratio")


def race(taktmap: str, cases: list[Case], lanes: int, log: Path) -> Heats:
    cores: queue.SimpleQueue[int] = queue.SimpleQueue()
    for core in sorted(os.sched_getaffinity(0))[:lanes]:
        cores.put(core)

    def pin_thread() -> None:
        os.sched_setaffinity(0, {cores.get()})  # Its children inherit the core.

    def one(case: Case, name: str) -> Run:
        result = run(taktmap, case, name)
        print(
            f"{standings.title(case)}: {name}, {result.seconds:.3f} s", file=sys.stderr
        )
        with log.open("a") as lines:
            lines.write(json.dumps(asdict(result)) + "\n")
        return result

    with ThreadPoolExecutor(cores.qsize(), initializer=pin_thread) as pool:
        try:
            runs = {
                c: {name: pool.submit(one, c, name) for name in CONTESTANTS}
                for c in cases
            }
            return {
                c: {name: r.result() for name, r in heat.items()}
                for c, heat in runs.items()
            }
        finally:
            pool.shutdown(cancel_futures=True)


def model_of_size(taktmap: str, tasks: int, folder: Path) -> str:
    """A reference model if they are at hand, or else a generated one of the same family."""
    path = ROOT.parent / "shared" / "benchmarks" / f"n{tasks:04}-a.yaml"
    if not path.exists():
        path = folder / f"generated-{tasks}.yaml"
        subprocess.run(
            [taktmap, "generate", "--tasks", str(tasks), "-o", path], check=True
        )
    return str(path)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--taktmap", default=str(ROOT / "build" / "taktmap"))
    parser.add_argument("--output", type=Path, default=ROOT / "build" / "race")
    parser.add_argument(
        "--lanes", type=int, default=2, help="how many cores run side by side"
    )
    parser.add_argument("--waters-limit", type=float, default=20, metavar="SECONDS")
    parser.add_argument(
        "--limit", type=float, default=5, help="the same for the other models"
    )
    parser.add_argument("--policies", nargs="+", choices=POLICIES, default=POLICIES)
    parser.add_argument(
        "--objectives", nargs="+", choices=OBJECTIVES, default=OBJECTIVES
    )
    parser.add_argument("--sizes", nargs="*", type=int, default=SIZES)
    return parser.parse_args()


def main() -> None:
    args = parse_arguments()
    args.output.mkdir(parents=True, exist_ok=True)
    log = args.output / "runs.jsonl"
    log.write_text("")

    example = str(ROOT / "examples" / "waters2019.yaml")
    cases = [
        Case(example, 9, o, p, args.waters_limit)
        for p in args.policies
        for o in args.objectives
    ]
    waters = race(args.taktmap, cases, args.lanes, log)

    ladder: Heats = {}
    for tasks in args.sizes:
        model = model_of_size(args.taktmap, tasks, args.output)
        cases = [Case(model, tasks, o, None, args.limit) for o in LADDER_OBJECTIVES]
        heats = race(args.taktmap, cases, args.lanes, log)
        ladder |= heats
        if all(heat[name].value is None for heat in heats.values() for name in PEERS):
            break

    report = "\n".join(
        [
            f"## WATERS 2019, {args.waters_limit:g} s a run\n",
            standings.table(waters),
            standings.speedups(waters),
            f"## Synthetic models, {args.limit:g} s a run\n",
            standings.table(ladder),
            *(standings.upsets(waters | ladder) or ["No peer won a case."]),
        ]
    )
    print(report)
    (args.output / "race.md").write_text(report + "\n")
    standings.plot(waters | ladder, args.output / "race.png")


if __name__ == "__main__":
    main()
