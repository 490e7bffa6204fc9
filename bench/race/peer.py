"""Runs one Python-driven solver on one problem, in a process of its own.

It writes the best solution, if any, and prints whether that is proven and how long the solver took
without Python's start-up. A solver is imported only when it is used, since that is timed too.
"""

from __future__ import annotations

import argparse
import json
import time
from pathlib import Path


def highs(problem: Path, solution: Path, limit: float) -> tuple[bool, float]:
    import highspy

    started = time.perf_counter()
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("time_limit", limit)
    solver.readModel(str(problem))
    solver.run()
    seconds = time.perf_counter() - started
    if solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
        solver.writeSolution(str(solution), 0)
    return solver.getModelStatus() == highspy.HighsModelStatus.kOptimal, seconds


def scip(problem: Path, solution: Path, limit: float) -> tuple[bool, float]:
    import pyscipopt

    started = time.perf_counter()
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(str(problem))
    solver.setParam("limits/time", limit)
    solver.optimize()
    seconds = time.perf_counter() - started
    if solver.getNSols() > 0:
        solver.writeBestSol(str(solution))
    return solver.getStatus() == "optimal", seconds


def cp_sat(
    problem: Path, solution: Path, limit: float, objective: str, policy: str | None
) -> tuple[bool, float]:
    from cp_sat import Problem
    from ortools.sat.python import cp_model
    from workload import load

    built = Problem(load(problem, policy), objective)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    # Of levels 0, 1 and 2, and of eight workers on one core, this proves the soonest.
    solver.parameters.linearization_level = 0
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.max_time_in_seconds = limit
    status = solver.solve(built.m)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        solution.write_text(json.dumps(built.deployment(solver)))
    return bool(status == cp_model.OPTIMAL), solver.wall_time


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=["HiGHS", "SCIP", "CP-SAT"])
    parser.add_argument(
        "problem", type=Path, help="an LP or MPS file; for CP-SAT, the model"
    )
    parser.add_argument("solution", type=Path)
    parser.add_argument("limit", type=float)
    parser.add_argument("--objective", default="max-latency")
    parser.add_argument("--policy")
    args = parser.parse_args()
    common = (args.problem, args.solution, args.limit)
    if args.solver == "CP-SAT":
        proven, seconds = cp_sat(*common, args.objective, args.policy)
    else:
        proven, seconds = (highs if args.solver == "HiGHS" else scip)(*common)
    print(json.dumps({"proven": proven, "seconds": seconds}))


if __name__ == "__main__":
    main()
