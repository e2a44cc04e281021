"""Simulates many machines: times a split and each of its parts here, one after another.

With a machine for each part, the wall time is that of the split, the slowest part and the merge. Queues
and file transfers are left out. Parts share no routes, so all runs start from the optimal one.
"""

import argparse
import sys
import tempfile
from pathlib import Path
from typing import Any

from .report import table
from .runs import timed

LIMIT = 86_400


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.scaling", description=__doc__)
    parser.add_argument("haulcut", help="the binary")
    parser.add_argument("file", help="the instance")
    parser.add_argument("workers", type=int, nargs="+")
    options = parser.parse_args()

    def run(command: str, *more: str) -> tuple[dict[str, Any], float, float]:
        return timed([options.haulcut, command, options.file, "--json", *more], LIMIT)

    best = tempfile.NamedTemporaryFile(suffix=".json")
    run("solve", "-o", best.name)
    whole, alone, _ = run("solve", "--start", best.name)
    rows = []
    for count in options.workers:
        with tempfile.TemporaryDirectory() as folder:
            split = run("solve", "--start", best.name, "--split", str(count), "--parts", folder)[1]
            parts = [run("solve", "--checkpoint", str(part))[1] for part in sorted(Path(folder).iterdir())]
            merged, merge, _ = run("merge", folder)
        if (merged["status"], merged["cost"]) != (whole["status"], whole["cost"]):
            sys.exit(f"{count} parts give another result than one process")
        speed_up = alone / (split + max(parts) + merge)
        rows.append(
            f"{count} | {alone:.1f} | {split:.1f} | {max(parts):.1f} | {sum(parts):.0f} | {speed_up:.1f}"
        )
    print(table("Workers | One process, s | Split | Slowest part | All parts | Simulated speed-up", rows))


if __name__ == "__main__":
    main()
