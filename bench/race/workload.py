"""A model file as plain numbers, with the constants of the checkpoint analysis.

This is a second reading of the analysis, for the CP-SAT model. It takes the subset of the model
format that the raced models use, and refuses the rest.
"""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import yaml

MICROSECONDS = {"us": 1, "ms": 1_000, "s": 1_000_000}
TASK_KEYS = {"name", "period", "deadline", "wcet", "offload", "segments"}


@dataclass(frozen=True)
class Place:
    accelerator: str | None
    cpu: dict[str, int]  # By core type.
    time: int = 0  # On the accelerator.


@dataclass(frozen=True)
class Task:
    name: str
    period: int
    deadline: int
    segments: list[list[Place]]

    def cpu(self, core_type: str) -> list[list[int]]:
        return [[place.cpu[core_type] for place in places] for places in self.segments]

    def least_cpu(self, core_type: str) -> int:
        return sum(min(costs) for costs in self.cpu(core_type))

    def requests(self, accelerator: str) -> list[tuple[int, int, int]]:
        """Segment, place and time of each request that the task may make."""
        return [
            (j, p, place.time)
            for j, places in enumerate(self.segments)
            for p, place in enumerate(places)
            if place.accelerator == accelerator
        ]


@dataclass(frozen=True)
class Workload:
    cores: list[tuple[str, str]]  # Name and type.
    policies: dict[str, str]  # By accelerator.
    tasks: list[Task]
    chains: list[list[int]]

    def types(self) -> list[str]:
        return sorted({core_type for _, core_type in self.cores})

    def core_jitters(self) -> dict[int, int]:
        return {
            i: task.deadline - min(map(task.least_cpu, self.types()))
            if any(task.requests(accelerator) for accelerator in self.policies)
            else 0
            for i, task in enumerate(self.tasks)
        }

    def accelerator_jitters(self, accelerator: str) -> dict[int, int]:
        jitters = {}
        for i, task in enumerate(self.tasks):
            if requests := task.requests(accelerator):
                forced = [time for j, _, time in requests if len(task.segments[j]) == 1]
                least = sum(forced) if forced else min(time for _, _, time in requests)
                jitters[i] = task.deadline - least
        return jitters

    def checkpoints(self, i: int, jitters: dict[int, int]) -> list[int]:
        deadline = self.tasks[i].deadline
        arrivals = {
            (deadline + jitter) // self.tasks[s].period * self.tasks[s].period - jitter
            for s, jitter in jitters.items()
            if s != i
        }
        return sorted(point for point in arrivals | {deadline} if point > 0)


def load(path: Path, policy: str | None) -> Workload:
    data = yaml.safe_load(path.read_text())
    names = [task["name"] for task in data["tasks"]]
    types = [group["type"] for group in data["cores"]]
    if (
        "constraints" in data
        or any("max_latency" in chain for chain in data["chains"])
        or any(task.keys() - TASK_KEYS for task in data["tasks"])
    ):
        raise ValueError(f"{path} has a feature that the CP-SAT model lacks")

    def time(number: float) -> int:
        exact = Decimal(str(number)) * MICROSECONDS[data["time_unit"]]
        if exact != int(exact):
            raise ValueError(f"{path}: {number} is not a whole number of microseconds")
        return int(exact)

    def cost(*parts: Any) -> dict[str, int]:
        return {
            t: sum(time(p[t] if isinstance(p, dict) else p) for p in parts)
            for t in types
        }

    def places(segment: dict[str, Any]) -> list[Place]:
        on_core = [Place(None, cost(segment["wcet"]))] if "wcet" in segment else []
        return on_core + [
            Place(
                name, cost(code.get("pre", 0), code.get("post", 0)), time(code["wcet"])
            )
            for name, code in segment.get("offload", {}).items()
        ]

    return Workload(
        cores=[
            (group.get("name", f"{group['type']}_{n}"), group["type"])
            for group in data["cores"]
            for n in range(group.get("count", 1))
        ],
        policies={
            each["name"]: policy or each["policy"] for each in data["accelerators"]
        },
        tasks=[
            Task(
                task["name"],
                time(task["period"]),
                time(task.get("deadline", task["period"])),
                [places(segment) for segment in task.get("segments", [task])],
            )
            for task in data["tasks"]
        ],
        chains=[
            [names.index(name) for name in chain["tasks"]] for chain in data["chains"]
        ],
    )
