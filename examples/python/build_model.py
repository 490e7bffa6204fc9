"""Builds a model in code, and finds how many cameras the platform can carry."""

from __future__ import annotations

from itertools import count

import taktmap


def robot(cameras: int) -> taktmap.Model:
    names = [f"camera_{index}" for index in range(cameras)]
    on_gpu = {"GPU": {"wcet": 7.9, "pre": 3.1, "post": 3.5}}
    return taktmap.Model(
        time_unit="ms",
        cores=[{"type": "big"}, {"type": "little", "count": 2}],
        accelerators=[{"name": "GPU", "policy": "round-robin"}],
        tasks=[
            {"name": "control", "period": 5, "wcet": {"big": 1.3, "little": 2}},
            *(
                {"name": name, "period": 33, "wcet": {"big": 27}, "offload": on_gpu}
                for name in names
            ),
        ],
        chains=[{"name": f"from_{name}", "tasks": [name, "control"]} for name in names],
    )


for cameras in count(1):
    result = taktmap.optimize(robot(cameras))
    if not result.schedulable:
        print(taktmap.explain(robot(cameras)))
        break
    print(f"cameras: {cameras}, longest latency: {result.value} ns")
