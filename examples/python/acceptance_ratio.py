"""Plots the share of random systems for which each analysis finds a deployment, as load grows.

It needs pandas and matplotlib. Stop it at any time: it goes on where it was.
"""

from __future__ import annotations

import argparse

import matplotlib.pyplot as plt
import pandas
import taktmap


def solve(analysis: taktmap.Analysis, load: float, seed: int) -> taktmap.Result:
    model = taktmap.generate(8, load=load, seed=seed)
    return taktmap.optimize(model, objective="feasible", analysis=analysis)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", type=int, default=200, help="systems at each load")
    parser.add_argument("--cluster", help="the address of a Dask scheduler")
    arguments = parser.parse_args()

    cases = taktmap.grid(
        analysis=["checkpoint", "jitter", "tight"],
        load=[percent / 100 for percent in range(90, 141, 5)],
        seed=range(arguments.sets),
    )
    rows = taktmap.sweep(
        solve,
        cases,
        store="acceptance_ratio.jsonl",
        cluster=arguments.cluster,
        progress=lambda done, total: print(f"{done} of {total}", end="\r"),
    )

    table = pandas.DataFrame(rows)
    table["accepted"] = table.status.isin(["optimal", "feasible"])
    ratios = table.pivot_table("accepted", index="load", columns="analysis")
    undecided = table.status.eq("unknown").sum()
    print(f"\n{ratios}\n{undecided} undecided, {table.error.count()} failed")

    ratios.plot(style=["s:", "^--", "o-"], ylim=(-0.02, 1.02), grid=True)
    plt.xlabel("mean load of a core, with nothing offloaded")
    plt.ylabel("acceptance ratio")
    plt.savefig("acceptance_ratio.png", dpi=150)


if __name__ == "__main__":
    main()
