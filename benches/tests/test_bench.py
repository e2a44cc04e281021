import json
import os
import random
import subprocess
import sys
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from benches import peer, report, runs, suite
from benches.new_results import attempts, page

HAULCUT = os.environ.get("HAULCUT") or "target/release/haulcut"
RUN = runs.Run("new", "group", "a", 0, 60, 1.0, 10, True, 100, 100)


def haulcut(line, given=None):
    done = subprocess.run([HAULCUT, *line.split()], input=given, capture_output=True, text=True, check=True)
    return done.stdout


def stations(seed):
    draw = random.Random(seed)
    points = [[draw.randrange(99), draw.randrange(99)] for _ in range(6)]
    stocks = {"initial": [0, 7, 0, 3, 0, 2], "target": [1, 0, 6, 0, 5, 0], "max_visits": [2] * 6}
    return json.dumps(
        {"version": 1, "problem": "rebalancing", "costs": {"points": points}, "capacity": 4, **stocks}
    )


class NewResults(unittest.TestCase):
    def test_only_what_is_closed_or_improved_is_kept_and_listed(self):
        optimum = json.loads(haulcut("solve instances/harbour.json --json"))["cost"]
        for known, claimed, command, expected in [
            (optimum + 1, True, "solve", "| closed and improved |"),
            (optimum, False, "solve", "| closed |"),
            (2 * optimum, False, "heuristic", "| improved |"),
            (optimum, True, "solve", None),
        ]:
            it = attempts.Candidate("bike", "harbour", "harbour.json", known, claimed, "us", command, 1)
            with tempfile.TemporaryDirectory() as name:
                places = Path("instances"), Path(name)
                made = attempts.attempt(HAULCUT, "1+a", it, *places)
                text = page.page([it], {("bike", "harbour"): made})
                self.assertIn(expected or "we close 0 and improve 0", text)
                self.assertEqual(Path(name, "bike/harbour.json").exists(), bool(expected))
                if expected:
                    attempts.recheck(HAULCUT, it, made, *places)
                    with self.assertRaises(RuntimeError):
                        attempts.recheck(HAULCUT, it, replace(made, cost=1), *places)

    def test_the_cost_known_without_capacity_is_no_news(self):
        proven = attempts.Candidate("m-pdtsp", "a", "a.tsp", 12, False, "us", "solve", 1, 10, True)
        still_open = replace(proven, uncapacitated_optimal=False)
        for it, cost, expected in [
            (proven, 10, (False, False)),
            (proven, 11, (True, True)),
            (still_open, 10, (True, False)),
            (still_open, 9, (True, True)),
        ]:
            made = attempts.Attempt("m-pdtsp", "a", "1", cost, cost, 0.1, 100)
            self.assertEqual((made.closes(it), made.improves(it)), expected)

    def test_the_cost_known_without_capacity_has_its_own_column(self):
        it = attempts.Candidate("m-pdtsp", "a", "a.tsp", 12, False, "us", "solve", 1, 10, True)
        made = attempts.Attempt("m-pdtsp", "a", "1", 11, 11, 0.1, 100)
        text = page.page([it], {("m-pdtsp", "a"): made})
        self.assertIn("| Its source | Known for the SOP | Our cost |", text)
        self.assertIn("| us | 10 | 11 |", text)


class Peer(unittest.TestCase):
    def test_it_has_the_optima_of_haulcut(self):
        for seed in range(4):
            texts = [
                stations(seed),
                haulcut(f"generate swapping --nodes 12 --types 3 --droppable 0 --seed {seed}"),
                haulcut(f"generate pdtsp --requests 5 --lifo --seed {seed}"),
            ]
            for text in texts:
                ours, theirs = (
                    json.loads(haulcut("solve - --json", text)),
                    peer.solve(json.loads(text), 0, 60, 2),
                )
                self.assertEqual((theirs["status"], theirs["cost"]), ("optimal", ours["cost"]), text)

    def test_it_refuses_what_it_does_not_model(self):
        with self.assertRaises(ValueError):
            peer.solve(json.loads(haulcut("generate pdtsp --requests 3")), 0, 1, 1)


class Report(unittest.TestCase):
    def test_the_shifted_mean(self):
        self.assertAlmostEqual(report.shifted_mean([0.9, 3.9]), 1.9)

    def test_a_run_without_a_proof_counts_as_the_limit(self):
        other = replace(RUN, solver="old", seconds=5, proven=False, bound=90)
        self.assertIn("| all | 1 | 60.00 |", report.comparison([RUN, other], "new", "old"))
        self.assertIn("| 10.00% |", report.summary([other]))

    def test_a_bound_above_a_route_is_named(self):
        self.assertEqual(report.contradictions([RUN, replace(RUN, cost=None, bound=99)]), [])
        self.assertIn("group a", report.contradictions([RUN, replace(RUN, cost=99, bound=99)])[0])


class Suite(unittest.TestCase):
    def test_each_group_is_halved(self):
        cases = suite.USUAL + suite.LONG
        for group in {case.group for case in cases}:
            halves = [case.half for case in cases if case.group == group]
            self.assertEqual(halves.count("tuning"), halves.count("report"), group)

    def test_a_second_run_resumes_from_the_log(self):
        with tempfile.TemporaryDirectory() as folder:
            log, picture = Path(folder, "log"), Path(folder, "profile.svg")
            builds = [f"one={HAULCUT}", f"two={HAULCUT} --threads 2"]
            options = f"--groups swapping-100 --seeds 1 --data {folder} --log {log} --picture {picture}"
            command = [sys.executable, "-m", "benches", *builds, *options.split()]
            first, second = (
                subprocess.run(command, capture_output=True, text=True, check=True) for _ in "12"
            )
            self.assertIn("| swapping-100 | two | 3 of 3 |", first.stdout)
            self.assertEqual((first.stdout, len(runs.read(log))), (second.stdout, 6))
            self.assertIn("Proven, % of 3", picture.read_text())
