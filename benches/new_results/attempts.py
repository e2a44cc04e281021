"""One run on an instance whose best known value is open or in doubt."""

import csv
import json
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

KNOWN = Path(__file__).with_name("known.csv")
MAX_PROOF_BYTES = 1_000_000
"""A larger proof is verified, but not kept."""


@dataclass(frozen=True)
class Candidate:
    set: str
    name: str
    instance: str
    """A file in the data folder and its options, or `generate` and its arguments."""
    known: float | None
    claimed_optimal: bool
    source: str
    command: str
    """`solve` or `heuristic`."""
    limit: float
    uncapacitated: float | None = None
    """The best known cost of the same instance with no capacity."""
    uncapacitated_optimal: bool = False


@dataclass(frozen=True)
class Attempt:
    set: str
    name: str
    build: str
    cost: float | None
    bound: float | None
    seconds: float
    proof_bytes: int | None
    """The size of a verified proof that the cost is optimal, or that there is no route."""

    def closes(self, candidate: Candidate) -> bool:
        if self.proof_bytes is None or (
            self.costs_as_uncapacitated(candidate) and candidate.uncapacitated_optimal
        ):
            return False
        return not candidate.claimed_optimal or self.improves(candidate)

    def improves(self, candidate: Candidate) -> bool:
        if self.cost is None or self.costs_as_uncapacitated(candidate):
            return False
        return candidate.known is None or self.cost < candidate.known

    def costs_as_uncapacitated(self, candidate: Candidate) -> bool:
        """Whether the cost is the one known with no capacity, whose route may well fit."""
        return self.cost is not None and self.cost == candidate.uncapacitated


def candidates() -> list[Candidate]:
    with KNOWN.open() as file:
        return [
            Candidate(
                row["set"],
                row["name"],
                row["instance"],
                float(row["known"]) if row["known"] else None,
                row["claimed_optimal"] == "true",
                row["source"],
                row["command"],
                float(row["limit"]),
                float(row["uncapacitated"]) if row["uncapacitated"] else None,
                row["uncapacitated_optimal"] == "true",
            )
            for row in csv.DictReader(file)
        ]


def printed(command: list[str]) -> dict[str, Any]:
    """The JSON that a command prints. The statuses 3 and 4 say that there is no route, or none yet."""
    done = subprocess.run([*command, "--json", "-q"], capture_output=True, text=True)
    if done.returncode not in (0, 3, 4):
        raise RuntimeError(f"{' '.join(command)}: {done.stderr or done.stdout}")
    result: dict[str, Any] = json.loads(done.stdout)
    return result


def arguments(haulcut: str, candidate: Candidate, data: Path, scratch: Path) -> list[str]:
    """The candidate's file and options. A recipe's instance is written to `scratch`."""
    first, *rest = candidate.instance.split()
    if first != "generate":
        return [str(data / first), *rest]
    source, file = rest.index("--on") + 1, str(scratch / "instance.json")
    rest[source] = str(data / rest[source])
    printed([haulcut, "generate", *rest, "-o", file])
    return [file]


def attempt(haulcut: str, build: str, candidate: Candidate, data: Path, folder: Path) -> Attempt:
    """Runs the candidate. If it is closed or improved, its route and proof go to `folder`."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        file, *options = arguments(haulcut, candidate, data, scratch)
        route, proof = scratch / f"{candidate.name}.json", scratch / f"{candidate.name}.proof"
        command = [haulcut, candidate.command, file, *options, "-o", str(route)]
        # Proofs do not cover the minimum amounts of split deliveries.
        if candidate.command == "solve" and "--min-share" not in options:
            command += ["--proof", str(proof)]
        result = printed([*command, "--time-limit", str(candidate.limit)])
        cost, size = result["cost"], None
        if result["status"] in ("optimal", "infeasible") and proof.exists():
            verdict = printed([haulcut, "verify", file, str(proof), *options])
            if (verdict["status"], verdict["cost"]) != (result["status"], cost):
                raise RuntimeError(f"{candidate.name}: the proof says {verdict}")
            size = proof.stat().st_size
        seconds = round(result["seconds"], 2)
        made = Attempt(candidate.set, candidate.name, build, cost, result["lower_bound"], seconds, size)
        if made.closes(candidate) or made.improves(candidate):
            (folder / candidate.set).mkdir(parents=True, exist_ok=True)
            if cost is not None:
                shutil.copy(route, folder / candidate.set)
            if size is not None and size <= MAX_PROOF_BYTES:
                shutil.copy(proof, folder / candidate.set)
        return made


def recheck(haulcut: str, candidate: Candidate, made: Attempt, data: Path, folder: Path) -> None:
    """Fails unless the route and the proof that are kept give the attempt's cost."""
    with tempfile.TemporaryDirectory() as scratch:
        file, *options = arguments(haulcut, candidate, data, Path(scratch))
        stem = f"{folder / candidate.set / candidate.name}"
        if made.cost is not None:
            checked = printed([haulcut, "check", file, f"{stem}.json", *options])
            if checked["cost"] != made.cost:
                raise RuntimeError(f"{candidate.name}: the route costs {checked['cost']}")
        if made.proof_bytes is not None and made.proof_bytes <= MAX_PROOF_BYTES:
            verdict = printed([haulcut, "verify", file, f"{stem}.proof", *options])
            if verdict["cost"] != made.cost or verdict["lower_bound"] != made.cost:
                raise RuntimeError(f"{candidate.name}: the proof says {verdict}")
