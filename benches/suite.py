"""The instances. In each group every other one is for tuning, and the rest for reporting."""

import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Case:
    group: str
    name: str
    half: str
    recipe: str
    """The haulcut command that writes it."""

    def write(self, haulcut: str, data: Path, folder: Path) -> Path:
        path = folder / f"{self.group}-{self.name}.json"
        if not path.exists():
            words = [word.replace("DATA", str(data)) for word in self.recipe.split()]
            subprocess.run([haulcut, *words, "-o", str(path)], check=True, capture_output=True)
        return path


def group(name: str, recipes: Iterable[tuple[str, str]]) -> list[Case]:
    halves = ("tuning", "report")
    return [Case(name, case, halves[at % 2], recipe) for at, (case, recipe) in enumerate(recipes)]


def files(name: str, pattern: str, members: str) -> list[Case]:
    return group(name, ((member, "convert DATA/" + pattern.format(member)) for member in members.split()))


def rebalancing(nodes: int, preemptive: bool) -> list[Case]:
    name = f"{'preemptive-' if preemptive else ''}rebalancing-{nodes}"
    options = "--capacity 10 --max-visits 2" + (" --preemptive" if preemptive else "")
    return files(name, f"1pdtsp/n{nodes}q10{{}}.tsp {options}", "A B C D E F G H I J")


def one_visit(nodes: int) -> list[Case]:
    pattern = f"1pdtsp/n{nodes}q10{{}}.tsp --capacity 10 --max-visits 1"
    return files(f"one-visit-{nodes}", pattern, "A B C D E F G H I J")


def swapping(nodes: int, preemptive: bool) -> list[Case]:
    name = f"{'preemptive-' if preemptive else ''}swapping-{nodes}"
    recipe = f"generate swapping --nodes {nodes} --types {{0}} --droppable {{1}} --seed {{0}}0"
    return group(name, ((f"m{types}", recipe.format(types, types * preemptive)) for types in range(3, 9)))


def lifo(nodes: int) -> list[Case]:
    members = "brd14051 d15112 fnl4461 d18512 nrw1379 pr1002"
    return files(f"lifo-{nodes}", f"lifo/type1/{{0}}/match_{{0}}_{nodes}.mtc", members)


PEERED = [
    *(case for nodes in (20, 30, 40) for case in rebalancing(nodes, False)),
    *(case for nodes in (100, 200) for case in swapping(nodes, False)),
    *(case for nodes in (25, 51) for case in lifo(nodes)),
]
"""Those that the peer and the external MIP solver run too."""

USUAL = [
    *PEERED,
    *rebalancing(40, True),
    *swapping(500, False),
    *swapping(200, True),
    *lifo(75),
    *files("crane", "lilim/100/{}.txt", "lc103 lc105 lr101 lr103 lrc101 lrc103 lr201 lrc201"),
    *files("pdtsp", "pdtsp/dumitrescu/prob{}.txt", "15a 15b 15c 15d 20a 20b 20c 20d"),
    *files("tsp", "tsplib/tsp/{}.tsp", "kroA100 pr124 ch150 u159 rat195 d198 kroA200 kroB200"),
    *files("atsp", "tsplib/atsp/{}.atsp", "p43 ry48p ft70 ftv70 kro124p ftv170"),
    *files("sop", "tsplib/sop/{}.sop", "ESC25 ESC47 ESC63 ft70.1 rbg048a rbg050c"),
]

LONG = [
    *(case for nodes in (50, 60, 70, 80) for case in rebalancing(nodes, True)),
    *(case for nodes in (30, 40, 50, 60, 70, 80) for case in one_visit(nodes)),
    *lifo(101),
    *files("large-pdtsp", "pdtsp/dumitrescu/prob{}.txt", "25a 25d 25b 25e 30a 30d 30b 30e 35a 35d 35b 35e"),
    *files(
        "large-tsp", "tsplib/tsp/{}.tsp", "gil262 lin318 pr299 pcb442 rd400 att532 u574 rat783 u724 pr1002"
    ),
    *files("large-sop", "tsplib/sop/{}.sop", "ft53.1 ry48p.1 ft53.4 p43.1 ESC78 prob.42 ft70.4 rbg109a"),
]
"""Those that run only when their group is named."""
