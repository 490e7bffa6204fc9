"""Who races, and how one run is made, timed and checked."""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

SEARCH = "search"
CP_SAT = "CP-SAT"
MILP_SOLVERS = ("CBC", "HiGHS", "SCIP")
PAPER = tuple(f"{solver} paper" for solver in MILP_SOLVERS)
STRONG = tuple(f"{solver} strong" for solver in MILP_SOLVERS)
PEERS = (*PAPER, *STRONG, CP_SAT)
CONTESTANTS = (SEARCH, *PEERS)

GRACE_SECONDS = 5  # A solver that overruns its limit by more is stopped.


@dataclass(frozen=True)
class Case:
    model: str
    tasks: int
    objective: str
    policy: str | None
    limit: float

    def options(self) -> list[str]:
        return [
            "--objective",
            self.objective,
            *(["--policy", self.policy] if self.policy else []),
        ]


@dataclass(frozen=True)
class Run:
    case: Case
    contestant: str
    seconds: float  # Of the whole process. The limit, if nothing was proven.
    solver_seconds: (
        float  # The same without Python's start-up and the building of a model.
    )
    proven: bool = False
    value: float | None = None  # By taktmap's exact analysis, not on the solver's word.
    note: str = ""


def timed(command: list[str], timeout: float | None = None) -> tuple[str, float]:
    started = time.perf_counter()
    done = subprocess.run(
        command, stdout=subprocess.PIPE, text=True, timeout=timeout, check=False
    )
    seconds = time.perf_counter() - started
    if done.returncode not in (0, 3):
        raise subprocess.CalledProcessError(done.returncode, command)
    return done.stdout, seconds


def run_search(taktmap: str, case: Case) -> Run:
    command = [
        taktmap,
        "optimize",
        case.model,
        *case.options(),
        "--analysis",
        "checkpoint",
    ]
    command += ["--threads", "1", "--time-limit", str(case.limit), "--json"]
    output, seconds = timed(command)
    if seconds < 0.1:  # One run this short is mostly noise.
        seconds = statistics.median([seconds] + [timed(command)[1] for _ in range(8)])
    result = json.loads(output)
    proven = result["status"] == "optimal"
    seconds = seconds if proven else case.limit
    return Run(case, SEARCH, seconds, seconds, proven, result["objective"]["value"])


def solve(
    solver: str, problem: str, solution: Path, case: Case
) -> tuple[bool, float, float]:
    """Whether it claims a proof, the time of its process, and that of the solver alone."""
    limit = str(case.limit)
    if solver == "CBC":
        command = ["cbc", problem, "timeMode", "elapsed", "seconds", limit, "solve"]
        output, seconds = timed(
            [*command, "solution", str(solution)], case.limit + GRACE_SECONDS
        )
        if "Objective value:" not in output:
            solution.unlink(missing_ok=True)
        return "Result - Optimal solution found" in output, seconds, seconds
    command = [
        sys.executable,
        str(Path(__file__).with_name("peer.py")),
        solver,
        problem,
    ]
    command += [str(solution), limit, *case.options()]
    output, seconds = timed(command, case.limit + GRACE_SECONDS)
    report = json.loads(output.splitlines()[-1])
    return report["proven"], seconds, report["seconds"]


def exact_value(taktmap: str, solver: str, solution: Path, case: Case) -> float | None:
    if solver == CP_SAT:
        command = ["analyze", case.model, str(solution), "--analysis", "checkpoint"]
    else:
        command = ["optimize", case.model, "--solution", str(solution)]
    done = subprocess.run(
        [taktmap, *command, *case.options(), "--json"], capture_output=True, check=False
    )
    return (
        float(json.loads(done.stdout)["objective"]["value"])
        if done.returncode == 0
        else None
    )


def run_peer(taktmap: str, case: Case, contestant: str) -> Run:
    def empty_handed(note: str) -> Run:
        return Run(case, contestant, case.limit, case.limit, note=note)

    solver, _, formulation = contestant.partition(" ")
    with tempfile.TemporaryDirectory() as folder:
        problem, solution = case.model, Path(folder, "solution")
        if formulation:
            problem = str(Path(folder, "problem.mps"))
            export = [
                taktmap,
                "export",
                case.model,
                *case.options(),
                "--to",
                "mps",
                "-o",
                problem,
            ]
            done = subprocess.run(
                [*export, "--formulation", formulation],
                capture_output=True,
                text=True,
                check=False,
            )
            if "too large" in done.stderr:
                return empty_handed("too large")
            done.check_returncode()
        try:
            proven, seconds, solver_seconds = solve(solver, problem, solution, case)
        except subprocess.TimeoutExpired:
            return empty_handed("overran")
        except subprocess.CalledProcessError:
            return empty_handed("crashed")
        if not solution.exists():
            return empty_handed("none")
        value = exact_value(taktmap, solver, solution, case)
    if value is None:
        return empty_handed("rejected")
    if not proven:
        seconds = solver_seconds = case.limit
    return Run(case, contestant, seconds, solver_seconds, proven, value)


def run(taktmap: str, case: Case, contestant: str) -> Run:
    if contestant == SEARCH:
        return run_search(taktmap, case)
    return run_peer(taktmap, case, contestant)
