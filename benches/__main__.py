"""Runs the suite and prints its tables. Runs that the log already holds are not repeated."""

import argparse
import os
import shlex
import sys
import tempfile
from pathlib import Path

from . import report, runs, suite

MIP = "highs-mip"


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benches", description=__doc__)
    add = parser.add_argument
    add("builds", nargs="+", metavar="NAME=COMMAND", help="a binary, with options of solve after it")
    add("--peers", action="store_true", help=f"also run {runs.PEER} and {MIP}, with the first seed")
    add("--half", choices=["tuning", "report", "both"], default="report")
    add("--groups", type=lambda text: text.split(","), help="such as lifo-51,tsp (default: all usual ones)")
    add("--seeds", type=int, default=3)
    add("--time-limit", type=float, default=60)
    add("--slower-than", type=float, default=0, metavar="SECONDS", help="compare only such cases")
    add("--data", type=Path, default=os.environ.get("HAULCUT_DATA") or None, help="default: HAULCUT_DATA")
    add("--log", type=Path, help="keep each run in this file, and resume from it")
    add("--picture", type=Path, help="draw the performance profile in this SVG file")
    options = parser.parse_args()
    known = sorted({case.group for case in suite.USUAL + suite.LONG})
    if unknown := set(options.groups or []) - set(known):
        parser.error(f"there is no group {min(unknown)}; the groups are {', '.join(known)}")
    if not all(build.partition("=")[2].strip() for build in options.builds):
        parser.error("a build is NAME=COMMAND, such as new=target/release/haulcut")
    if not options.data or not options.data.is_dir():
        parser.error("the published instances are needed: give their folder as --data or HAULCUT_DATA")
    return options


def commands(builds: dict[str, list[str]], peers: bool, file: Path) -> dict[str, list[str]]:
    chosen = {name: [words[0], "solve", str(file), "--json", *words[1:]] for name, words in builds.items()}
    if peers:
        chosen[MIP] = [next(iter(builds.values()))[0], "solve", str(file), "--json", "--engine", MIP]
        chosen[runs.PEER] = [*runs.PEER_COMMAND, str(file)]
    return chosen


def run_all(options: argparse.Namespace, folder: Path) -> list[runs.Run]:
    builds = {name: shlex.split(words) for name, _, words in (it.partition("=") for it in options.builds)}
    cases = [case for case in suite.USUAL + suite.LONG if case.group in (options.groups or [])]
    cases = [case for case in cases or suite.USUAL if options.half in (case.half, "both")]
    log = options.log or folder / "log"
    earlier = {(run.solver, run.group, run.case, run.seed, run.limit): run for run in runs.read(log)}
    done = []
    for case in cases:
        file = case.write(next(iter(builds.values()))[0], options.data, folder)
        for seed in range(options.seeds):
            peers = options.peers and seed == 0 and case in suite.PEERED
            for solver, command in commands(builds, peers, file).items():
                run = earlier.get((solver, case.group, case.name, seed, options.time_limit))
                if not run:
                    run = runs.measure(solver, command, (case.group, case.name), seed, options.time_limit)
                    runs.append(log, run)
                    note = f"{case.group} {case.name}, {solver}: {run.seconds:.2f} s, gap {run.gap:.2%}"
                    print(note, file=sys.stderr)
                done.append(run)
    return done


def main() -> None:
    options = arguments()
    with tempfile.TemporaryDirectory() as folder:
        done = run_all(options, Path(folder))
    solvers = list(dict.fromkeys(run.solver for run in done))
    print(report.summary(done), report.shares(done, solvers[0]), sep="\n")
    for other in solvers[1:]:
        print(report.comparison(done, solvers[0], other, options.slower_than))
    if options.picture:
        report.draw_profile(done, solvers, options.picture)
    if found := report.contradictions(done):
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()
