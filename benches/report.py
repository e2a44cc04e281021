"""Runs as Markdown tables, and as a picture."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import geometric_mean, mean, median

from .runs import Run

SHIFT = 0.1
"""In seconds. Times well below it hardly move the shifted mean."""
TOLERANCE = 1e-6

Times = dict[tuple[str, str], float]


def shifted_mean(times: Iterable[float]) -> float:
    return geometric_mean(time + SHIFT for time in times) - SHIFT


def grouped(runs: Iterable[Run], key: Callable[[Run], tuple[str, str]]) -> dict[tuple[str, str], list[Run]]:
    groups = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return groups


def times(runs: list[Run], solver: str) -> Times:
    """By group and case: the geometric mean over the seeds."""
    own = grouped((run for run in runs if run.solver == solver), lambda run: (run.group, run.case))
    return {case: geometric_mean(run.capped for run in seeds) for case, seeds in own.items()}


def table(header: str, rows: Iterable[str]) -> str:
    lines = [header, " | ".join("---" for _ in header.split("|")), *rows]
    return "".join(f"| {line} |\n" for line in lines)


def summary(runs: list[Run]) -> str:
    rows = (
        f"{group} | {solver} | {sum(run.proven for run in own)} of {len(own)} "
        f"| {shifted_mean(run.capped for run in own):.3f} | {median(run.capped for run in own):.3f} "
        f"| {max(run.capped for run in own):.2f} | {mean(run.gap for run in own):.2%} "
        f"| {shifted_mean(run.nodes for run in own):.0f} | {max(run.megabytes for run in own):.0f}"
        for (group, solver), own in grouped(runs, lambda run: (run.group, run.solver)).items()
    )
    return table("Group | Solver | Proven | Shifted mean, s | Median | Longest | Gap | Nodes | MB", rows)


def comparison(runs: list[Run], first: str, other: str, least: float = 0.0) -> str:
    """How many times as fast `first` is, on the cases for which `other` needs `least` seconds."""
    ours, theirs = times(runs, first), times(runs, other)
    ratios = defaultdict(list)
    for case, time in theirs.items():
        if case in ours and time >= least:
            ratios[case[0]].append(time / ours[case])
    if ratios:
        ratios["all"] = [ratio for own in ratios.values() for ratio in own]
    rows = (
        f"{name} | {len(own)} | {geometric_mean(own):.2f} | {min(own):.2f}" for name, own in ratios.items()
    )
    return table(f"Group | Cases | Time of {other} over that of {first} | Least", rows)


def shares(runs: list[Run], solver: str) -> str:
    """Where the time goes: the mean share of each routine that takes 2% or more."""
    rows = []
    for (group, name), own in grouped(runs, lambda run: (run.group, run.solver)).items():
        total: Counter[str] = Counter()
        for run in own if name == solver else []:
            whole = sum(run.routines.values())
            total.update({part: 100 * time / whole / len(own) for part, time in run.routines.items()})
        parts = [f"{part} {share:.0f}%" for part, share in total.most_common() if share >= 2]
        rows += [f"{group} | {', '.join(parts)}"] if parts else []
    return table(f"Group | Where the time of {solver} goes", rows)


def contradictions(runs: list[Run]) -> list[str]:
    """The cases in which some run's bound is above some run's route."""
    found = []
    for (group, case), own in grouped(runs, lambda run: (run.group, run.case)).items():
        bound = max((run.bound for run in own if run.bound is not None), default=0)
        cost = min((run.cost for run in own if run.cost is not None), default=bound)
        if bound > cost * (1 + TOLERANCE):
            found.append(f"{group} {case}: a bound of {bound}, but a route of {cost}")
    return found


def draw_profile(runs: list[Run], solvers: list[str], path: Path) -> None:
    """After Dolan and Moré, "Benchmarking optimization software with performance profiles"."""
    from matplotlib import pyplot, rcParams

    spent = {solver: times(runs, solver) for solver in solvers}
    cases = set.intersection(*(set(own) for own in spent.values()))
    left_open = {(run.solver, (run.group, run.case)) for run in runs if not run.proven}
    fastest = {case: min(own[case] for own in spent.values()) for case in cases}
    widest = 2 * max(own[case] / fastest[case] for own in spent.values() for case in cases)
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "haulcut"})
    figure, axes = pyplot.subplots(figsize=(6, 3), layout="constrained")
    for solver, own in spent.items():
        ratios = sorted(own[case] / fastest[case] for case in cases if (solver, case) not in left_open)
        proven = [100 * count / len(cases) for count in [*range(len(ratios) + 1), len(ratios)]]
        axes.step([1, *ratios, widest], proven, where="post", label=solver)
    axes.set(xscale="log", xlabel="Time, as a multiple of the fastest solver's", xlim=(0.9, widest))
    axes.set(ylabel=f"Proven, % of {len(cases)}", ylim=(0, 104))
    axes.legend(loc="center right")
    figure.savefig(path, metadata={"Date": None, "Creator": None})
