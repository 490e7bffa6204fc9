"""Figures printed by Casini, Pazzaglia, Biondi and Di Natale, in "Optimized Partitioning and
Priority Assignment of Real-Time Applications on Heterogeneous Platforms with Hardware
Acceleration". Their Table 2's deployment is examples/waters2019-paper.yaml.
"""

POLICIES = ("no-contention", "round-robin", "fixed-priority")
OBJECTIVES = ("max-latency", "sum-latency", "max-ratio", "sum-ratio")

# Table 3, by objective: CPLEX's time to a proof, or its gap after an hour.
CPLEX = {
    "no-contention": ("4.13 s", "2.41 % gap", "0.94 s", "11.81 % gap"),
    "round-robin": ("13.05 s", "0.18 % gap", "2.11 s", "1.68 % gap"),
    "fixed-priority": ("2.98 s", "26.2 min", "1.45 s", "0.02 % gap"),
}

# Table 4: the latencies of C1 to C8 in milliseconds, under fixed priority.
LATENCIES = {
    "max-latency": (235.897, 68.897, 101.897, 760.716, 761.584, 46.76, 65.908, 45.897),
    "sum-latency": (155.983, 66.952, 86.307, 757.222, 773.497, 52.804, 62.414, 36.529),
    "max-ratio": (224.438, 69.251, 99.916, 848.523, 869.896, 69.251, 76.817, 47.878),
    "sum-ratio": (155.325, 66.294, 95.677, 762.948, 779.223, 52.146, 55.882, 35.871),
}


def offloaded(scale: float, policy: str, objective: str) -> set[str] | None:
    """The tasks that the text says are offloaded, where it says."""
    if scale != 1:
        stated = (scale, policy, objective) == (0.8, "round-robin", "max-latency")
        return {"Localization", "Detection"} if stated else None
    if policy == "no-contention":
        return {"SFM", "Localization", "LaneDetection", "Detection"}
    return {"Detection"}
