"""The deployment problem under the checkpoint analysis, as CP-SAT likes it.

Whole microseconds, enforcement literals in place of any big M, tight domains, a load limit for each
core, and like cores put in order.
"""

from __future__ import annotations

from itertools import combinations, pairwise
from typing import Any

from ortools.sat.python import cp_model
from workload import Workload

RATIO_STEPS = 10**7


class Problem:
    def __init__(self, workload: Workload, objective: str) -> None:
        self.w = workload
        self.m: Any = cp_model.CpModel()
        self.ids = range(len(workload.tasks))
        self.on = [self.one_of(len(workload.cores)) for _ in self.ids]
        self.place = [
            [self.one_of(len(s)) for s in task.segments] for task in workload.tasks
        ]
        self.rank = [self.m.new_int_var(0, len(self.ids) - 1, "") for _ in self.ids]
        self.above: dict[tuple[int, int], Any] = {}
        for a, b in combinations(self.ids, 2):
            self.above[a, b] = self.m.new_bool_var("")
            self.above[b, a] = ~self.above[a, b]
        for (a, b), above in self.above.items():
            self.m.add(self.rank[a] > self.rank[b]).only_enforce_if(above)
        self.limit_loads()
        self.order_like_cores()
        self.minimize(objective, self.responses())

    def one_of(self, count: int) -> list[Any]:
        choices = [self.m.new_bool_var("") for _ in range(count)]
        self.m.add_exactly_one(choices)
        return choices

    def at_least(self, value: Any, conditions: list[Any], most: int) -> Any:
        variable = self.m.new_int_var(0, most, "")
        self.m.add(variable >= value).only_enforce_if(conditions)
        return variable

    def limit_loads(self) -> None:
        for k, (_, core_type) in enumerate(self.w.cores):
            shares = [
                1000 * task.least_cpu(core_type) // task.period for task in self.w.tasks
            ]
            self.m.add(sum(shares[i] * self.on[i][k] for i in self.ids) <= 1000)

    def order_like_cores(self) -> None:
        tasks, first_type = self.w.tasks, self.w.cores[0][1]
        order = sorted(
            self.ids, key=lambda i: -tasks[i].least_cpu(first_type) / tasks[i].deadline
        )
        for k, (before, core) in enumerate(pairwise(self.w.cores)):
            if before[1] == core[1]:
                for n, i in enumerate(order):
                    self.m.add_bool_or(
                        [~self.on[i][k + 1], *(self.on[h][k] for h in order[:n])]
                    )

    def cpu_time(self, i: int) -> Any:
        task = self.w.tasks[i]
        by_type = {core_type: task.cpu(core_type) for core_type in self.w.types()}
        least = min(map(task.least_cpu, by_type))
        most = max(sum(map(max, costs)) for costs in by_type.values())
        time = self.m.new_int_var(least, min(most, task.deadline), "")
        for k, (_, core_type) in enumerate(self.w.cores):
            total = sum(
                cp_model.LinearExpr.weighted_sum(chosen, costs)
                for chosen, costs in zip(self.place[i], by_type[core_type], strict=True)
            )
            self.m.add(time == total).only_enforce_if(self.on[i][k])
        floors = [task.least_cpu(core_type) for _, core_type in self.w.cores]
        self.m.add(time >= cp_model.LinearExpr.weighted_sum(self.on[i], floors))
        return time

    def fit(
        self, i: int, own: Any, rivals: dict[int, Any], jitters: dict[int, int]
    ) -> Any:
        """The demand at a checkpoint that holds it."""
        points = self.w.checkpoints(i, jitters)
        total = self.m.new_int_var(0, points[-1], "")
        for point, chosen in zip(points, self.one_of(len(points)), strict=True):
            demand = own + sum(
                -(-(point + jitters[s]) // self.w.tasks[s].period) * cost
                for s, cost in rivals.items()
            )
            self.m.add(total >= demand).only_enforce_if(
                [] if point == points[0] else [chosen]
            )
            self.m.add(total <= point).only_enforce_if(chosen)
        return total

    def suspensions(self, accelerator: str) -> dict[int, Any]:
        jitters = self.w.accelerator_jitters(accelerator)
        requests = {
            i: [
                (self.place[i][j][p], time)
                for j, p, time in self.w.tasks[i].requests(accelerator)
            ]
            for i in jitters
        }
        work = {i: sum(made * time for made, time in requests[i]) for i in jitters}
        most = {i: sum(time for _, time in requests[i]) for i in jitters}
        longest = {i: self.m.new_int_var(0, most[i], "") for i in jitters}
        for i in jitters:
            self.m.add_max_equality(
                longest[i], [made * time for made, time in requests[i]]
            )

        def wait(i: int) -> Any:
            others = [s for s in jitters if s != i]
            if self.w.policies[accelerator] == "round-robin":
                return sum(longest[s] for s in others)
            uses = self.m.new_bool_var("")
            self.m.add_max_equality(uses, [made for made, _ in requests[i]])
            blocking = self.m.new_int_var(0, max(most.values()), "")
            for s in others:
                self.m.add(blocking >= longest[s]).only_enforce_if(
                    [uses, self.above[i, s]]
                )
            ahead = {
                s: self.at_least(work[s], [uses, self.above[s, i]], most[s])
                for s in others
            }
            return self.fit(i, blocking, ahead, jitters)

        if self.w.policies[accelerator] != "no-contention":
            for i, waited in {i: wait(i) for i in jitters}.items():
                deadline = self.w.tasks[i].deadline
                work[i] += sum(
                    self.at_least(waited, [made], deadline) for made, _ in requests[i]
                )
        return work

    def responses(self) -> list[Any]:
        cpu = [self.cpu_time(i) for i in self.ids]
        away = [self.suspensions(accelerator) for accelerator in self.w.policies]
        rivals: list[dict[int, Any]] = [{} for _ in self.ids]
        for a, b in combinations(self.ids, 2):
            share = self.m.new_bool_var("")
            for on_a, on_b in zip(self.on[a], self.on[b], strict=True):
                self.m.add_bool_or([~on_a, ~on_b, share])
                self.m.add_bool_or([~on_a, on_b, ~share])
            for s, i in ((a, b), (b, a)):
                most = self.w.tasks[s].deadline
                rivals[i][s] = self.at_least(cpu[s], [share, self.above[s, i]], most)
        jitters = self.w.core_jitters()
        return [
            self.fit(
                i, cpu[i] + sum(times.get(i, 0) for times in away), rivals[i], jitters
            )
            for i in self.ids
        ]

    def minimize(self, objective: str, responses: list[Any]) -> None:
        tasks = self.w.tasks
        latencies = [
            sum(responses[i] + tasks[i].period for i in chain) - tasks[chain[0]].period
            for chain in self.w.chains
        ]
        if objective == "sum-latency":
            self.m.minimize(sum(latencies))
        elif objective == "sum-ratio":
            self.m.minimize(
                sum(responses[i] * (1 / tasks[i].deadline) for i in self.ids)
            )
        elif objective == "max-latency":
            worst = self.m.new_int_var(0, 2 * sum(task.period for task in tasks), "")
            self.m.add_max_equality(worst, latencies)
            self.m.minimize(worst)
        else:
            worst = self.m.new_int_var(0, RATIO_STEPS, "")
            for i in self.ids:
                self.m.add(worst * tasks[i].deadline >= RATIO_STEPS * responses[i])
            self.m.minimize(worst)

    def deployment(self, solver: cp_model.CpSolver) -> dict[str, Any]:
        def pick(choices: list[Any]) -> int:
            return [solver.value(choice) for choice in choices].index(1)

        return {
            "tasks": [
                {
                    "name": task.name,
                    "core": self.w.cores[pick(self.on[i])][0],
                    "priority": solver.value(self.rank[i]),
                    "offload": [
                        places[pick(chosen)].accelerator
                        for places, chosen in zip(
                            task.segments, self.place[i], strict=True
                        )
                    ],
                }
                for i, task in enumerate(self.w.tasks)
            ]
        }
