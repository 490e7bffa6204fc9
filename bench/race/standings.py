"""The race's runs as Markdown tables and one plot."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean

from contestants import CONTESTANTS, CP_SAT, PAPER, PEERS, SEARCH, STRONG, Case, Run
from matplotlib.figure import Figure

Heats = dict[Case, dict[str, Run]]

SAME_VALUE = 1e-6  # Relative. A solver's proof holds only up to its tolerances.
GROUPS = {"paper formulation": PAPER, "strong formulation": STRONG, CP_SAT: (CP_SAT,)}


def title(case: Case) -> str:
    return f"{case.policy or f'{case.tasks} tasks'}, {case.objective}"


def excess(run: Run, heat: dict[str, Run]) -> float | None:
    """How far its value is above the best that anyone found."""
    if run.value is None:
        return None
    return (
        run.value
        / min(other.value for other in heat.values() if other.value is not None)
        - 1
    )


def cell(run: Run, heat: dict[str, Run]) -> str:
    above = excess(run, heat)
    if above is None:
        return run.note or "none"
    if not run.proven:
        return f"+{100 * above:.2f} %" if above > SAME_VALUE else "best"
    if above > SAME_VALUE:
        return f"wrong: +{100 * above:.2f} %"
    return (
        f"{1000 * run.seconds:.1f} ms" if run.seconds < 0.1 else f"{run.seconds:.2f} s"
    )


def markdown(header: Sequence[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def table(heats: Heats) -> str:
    rows = []
    for case, heat in heats.items():
        best = min(
            (run.value for run in heat.values() if run.value is not None), default=None
        )
        value = ""
        if best is not None:
            value = (
                f"{best / 1e6:.3f} ms"
                if case.objective.endswith("latency")
                else f"{best:.6f}"
            )
        rows.append(
            [title(case), value, *(cell(heat[name], heat) for name in CONTESTANTS)]
        )
    return markdown(["case", "best value", *CONTESTANTS], rows)


def speedups(heats: Heats) -> str:
    rows = []
    for group, names in GROUPS.items():
        whole, alone = [], []
        for heat in heats.values():
            whole.append(
                min(heat[name].seconds for name in names) / heat[SEARCH].seconds
            )
            alone.append(
                min(heat[name].solver_seconds for name in names) / heat[SEARCH].seconds
            )
        figures = (geometric_mean(whole), min(whole), geometric_mean(alone))
        rows.append([group, *(f"{figure:,.0f}×" for figure in figures)])
    return markdown(
        ["against", "geometric mean", "least", "mean without their start-up"], rows
    )


def upsets(heats: Heats) -> list[str]:
    """Where a peer found a better value than the search, or proved one sooner."""
    found = []
    for case, heat in heats.items():
        ours = excess(heat[SEARCH], heat)
        for name in PEERS:
            theirs = excess(heat[name], heat)
            if theirs is None:
                continue
            if ours is None or theirs < ours - SAME_VALUE:
                found.append(f"{title(case)}: {name} found a better value")
            elif (
                theirs <= SAME_VALUE
                and heat[name].solver_seconds < heat[SEARCH].seconds
            ):
                found.append(f"{title(case)}: {name} proved it sooner")
    return found


def plot(heats: Heats, path: Path) -> None:
    figure = Figure(figsize=(11, 1.7 + 0.27 * len(heats)), layout="constrained")
    times, values = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    colours = ["black", *["tab:orange"] * 3, *["tab:blue"] * 3, "tab:green"]
    for n, (name, marker) in enumerate(zip(CONTESTANTS, "*os^os^D", strict=True)):
        proofs, gaps = [], []
        for row, heat in enumerate(heats.values()):
            height, above = row + (n - 3.5) / 14, excess(heat[name], heat)
            if above is not None and heat[name].proven and above <= SAME_VALUE:
                proofs.append((heat[name].seconds, height))
            elif above is not None:
                gaps.append((100 * above, height))
        for axes, points in ((times, proofs), (values, gaps)):
            axes.scatter(
                [x for x, _ in points],
                [y for _, y in points],
                s=70 if name == SEARCH else 18,
                color=colours[n],
                marker=marker,
                label=name if axes is times else None,
            )
    times.set(xscale="log", xlabel="seconds to a proof", ylim=(len(heats) - 0.5, -0.5))
    times.set_yticks(range(len(heats)), [title(case) for case in heats])
    values.set_xscale("symlog", linthresh=1)
    values.set(
        xlabel="no proof: % above the best value at the limit", xlim=(-0.1, None)
    )
    for axes in (times, values):
        axes.grid(alpha=0.25)
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, dpi=90)
