"""The attempts as a page."""

import tomllib
from pathlib import Path

from .attempts import MAX_PROOF_BYTES, Attempt, Candidate

PROSE = tomllib.loads(Path(__file__).with_name("page.toml").read_text())
SETS = PROSE["sets"]
TEXT_COLUMNS = {"Instance", "Its source", "It is", "Route", "Proof"}


def number(value: float | None) -> str:
    return "–" if value is None else f"{value:.1f}".removesuffix(".0")


def cells(candidate: Candidate, made: Attempt) -> dict[str, str]:
    """The cells of a row, by their headings."""
    stem = f"{candidate.set}/{candidate.name}"
    if made.proof_bytes is None:
        proof = "–"
    elif made.proof_bytes <= MAX_PROOF_BYTES:
        proof = f"[proof]({stem}.proof)"
    else:
        proof = f"{made.proof_bytes / 1e6:.1f} MB"
    outcomes = [("closed", made.closes(candidate)), ("improved", made.improves(candidate))]
    sop = {"Known for the SOP": number(candidate.uncapacitated)} if candidate.uncapacitated else {}
    return {
        "Instance": candidate.name,
        "Known": number(candidate.known) + ("\\*" if candidate.claimed_optimal else ""),
        "Its source": candidate.source,
        **sop,
        "Our cost": "infeasible" if made.cost is None else number(made.cost),
        "Our bound": number(made.bound),
        "It is": " and ".join(word for word, holds in outcomes if holds),
        "Seconds": f"{made.seconds:.1f}",
        "Route": "–" if made.cost is None else f"[route]({stem}.json)",
        "Proof": proof,
    }


def table(rows: list[dict[str, str]]) -> str:
    widest = max(rows, key=len)
    headings = list(widest)
    rule = "|".join("---" if heading in TEXT_COLUMNS else "--:" for heading in headings)
    lines = [" | ".join(row.get(heading, "–") for heading in headings) for row in rows]
    return f"| {' | '.join(headings)} |\n|{rule}|\n" + "".join(f"| {line} |\n" for line in lines)


def section(name: str, count: int, runs: list[tuple[Candidate, Attempt]]) -> str:
    title, remark = SETS[name]["title"], SETS[name]["remark"]
    closed = sum(made.closes(candidate) for candidate, made in runs)
    improved = sum(made.improves(candidate) for candidate, made in runs)
    limits = sorted({(candidate.command, candidate.limit) for candidate, _ in runs})
    means = " or ".join(f"`{command}` for up to {limit:g} s" for command, limit in limits)
    text = f"## {title}\n\n{remark}\n\n"
    text += f"Of {count} candidates, {len(runs)} were run, by {means}: "
    text += f"we close {closed} and improve {improved}.\n"
    if same := sum(made.costs_as_uncapacitated(candidate) for candidate, made in runs):
        text += f"On {same} our route costs what is known for the SOP file.\n"
    rows = [cells(it, made) for it, made in runs if made.closes(it) or made.improves(it)]
    return f"{text}\n{table(rows)}" if rows else text


def page(candidates: list[Candidate], attempts: dict[tuple[str, str], Attempt]) -> str:
    builds = sorted({made.build.replace("+", " at commit ") for made in attempts.values()})
    blocks = [PROSE["introduction"].format(builds=" and ".join(builds))]
    for name in SETS:
        own = [it for it in candidates if it.set == name]
        runs = [(it, attempts[name, it.name]) for it in own if (name, it.name) in attempts]
        if runs:
            blocks.append(section(name, len(own), runs))
    return "\n".join(blocks)
