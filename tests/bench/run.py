"""Runs each job beside its peer, checks that their answers agree, and prints Markdown tables.

    run.py BUILD_FOLDER [JOB...]

Each side prints the median seconds of its own repetitions, then its answer. The sides alternate for ROUNDS rounds. A
table has the median of each side's times, and the median and the range of the rounds' ratios.
"""

import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

import numpy as np

from inputs import write_data

HERE = pathlib.Path(__file__).resolve().parent
ROUNDS = 5
FIRST_RELEASE = "8743b0d6b5c54ee770806096ba2f0ac4f04ab816"
PROGRAM = str(pathlib.Path(sys.argv[1]) / "lifetest")
COMMANDS = {
    "lifetest": [PROGRAM, str(HERE / "ours.lua")],
    "R": ["Rscript", str(HERE / "peers.R")],
    "NumPy": [sys.executable, str(HERE / "peers.py")],
}


class Job(NamedTuple):
    name: str
    title: str
    peer: str
    tolerance: float  # relative; 0 where the two compute different things
    peer_job: str = ""  # if it is not the same


BESIDE_PEERS = [
    Job("fit_large", "Fit 1,000,000 right-censored rows: Weibull", "R", 1e-6),
    Job("fit_large", "the same", "NumPy", 1e-6),
    Job("fit_lognormal", "lognormal", "R", 1e-6),
    Job("fit_normal", "normal", "R", 1e-6),
    Job("fit_loglogistic", "loglogistic", "R", 1e-6),
    Job("fit_intervals", "Weibull fit of 1,000,000 intervals", "R", 1e-6),
    Job("fit_small", "Weibull fit of 30 units, called from Lua", "R", 1e-6),
    Job("bootstrap", "10,000 bootstrap refits of 30 units", "R", 0.03),
    Job("accelerated", "Two-stress accelerated fit, 100,000 rows", "R", 1e-6),
    Job("mixture", "Mixture of two Weibulls, 10,000 rows, 15 starts", "R", 1e-7),
    Job("power_law_tenfold", "Power law of 1,000,000 repairs (lifetest runs its five tests too)", "NumPy", 1e-8),
    Job("degradation", "Random lines for 1,000 units of 20 readings, beside `nlme::lme`", "R", 1e-7),
    Job("degradation_uneven", "the same, each unit at its own times", "R", 1e-7),
    Job("read", "Read 1,000,000 rows of CSV", "R", 1e-12),
    Job("simulate", "Simulate 10 million sequential tests", "NumPy", 0.01),
    Job("risks", "True risks of that test", "NumPy", 0.01, "simulate"),
    Job("exact", "Exact bounds for it", "NumPy", 0, "simulate"),
    Job("capped", "Best bounds capped at 20 units", "NumPy", 0, "simulate"),
]

BESIDE_RELEASE = [Job(name, title, "1.0.0", tolerance) for name, title, tolerance in [
    ("fit_large", "Fit 1,000,000 right-censored rows: Weibull", 1e-9),
    ("fit_lognormal", "lognormal", 1e-9),
    ("fit_normal", "normal", 1e-9),
    ("fit_loglogistic", "loglogistic", 1e-9),
    ("fit_gamma", "gamma", 1e-6),
    ("fit_intervals", "Weibull fit of 1,000,000 intervals", 1e-9),
    ("compare_fits", "`compare_fits` on 1,000,000 rows", 1e-6),
    ("report", "Their fit and its HTML report", 0),
    ("plans_weibull", "`compare_plans`: Weibull, 24 stands", 0.02),
    ("plans_lognormal", "lognormal, 6 stands", 0.02),
    ("plans_gamma", "gamma, 6 stands", 0.02),
    ("control_chart", "`control_chart`, 1,000 units, false alarm 1e-4", 1e-3),
    ("prst", "Exact `prst`, ratio 1.1, risks 1e-6", 1e-4),
]]

ALONE = [
    ("qualify", "`qualify`: a B10 life, any shape from 1.5 to 3, four stands"),
    ("bound_exact", "Fit and calibrated bounds for 30 units: exact"),
    ("bound_simulated", "the same, censored at random, by simulation"),
]

GROWING = [
    ("first_read", "Read 1,000,000 rows"),
    ("read_fit", "Read and fit them"),
    ("compare_fits", "`compare_fits` on them"),
    ("mixture", "Mixture of 10,000 rows"),
    ("simulate", "Simulate 10 million tests"),
    ("power_law", "Power law of 100,000 repairs"),
    ("degradation_uneven", "Random lines for 1,000 units, each at its own times"),
]


class Outcome(NamedTuple):
    seconds: float
    answer: list[float]
    megabytes: float


def build_release(folder: pathlib.Path) -> list[str]:
    """The first release, from the repository's history."""
    folder.mkdir()
    archive = subprocess.run(["git", "-C", HERE.parent.parent, "archive", FIRST_RELEASE], check=True,
                             stdout=subprocess.PIPE)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    subprocess.run(["make", "-s", f"-j{os.cpu_count()}", "-C", folder, "BUILD=build"], check=True, stdout=sys.stderr)
    return [str(folder / "build/lifetest"), str(HERE / "ours.lua")]


def measure(side: str, job: str, folder: pathlib.Path) -> Outcome:
    # A child inherits this process's peak memory, so GNU time stands between the two.
    done = subprocess.run(["time", "-f", "%M", *COMMANDS[side], job, str(folder)], check=True, text=True,
                          capture_output=True)
    seconds, *answer = map(float, done.stdout.split())
    return Outcome(seconds, answer, int(done.stderr.split()[-1]) / 1024)


def middle(outcomes: list[Outcome]) -> Outcome:
    return sorted(outcomes)[len(outcomes) // 2]


def shown(seconds: float) -> str:
    unit, factor = ("s", 1) if seconds >= 0.9995 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{seconds * factor:.3g} {unit}"


def times(ratio: float) -> str:
    return f"{ratio:,.{(ratio < 2) + (ratio < 20)}f}"


def compare(job: Job, folder: pathlib.Path, peers: dict[tuple[str, str, int], Outcome]) -> str:
    ours, theirs = [], []
    for index in range(ROUNDS):
        key = (job.peer, job.peer_job or job.name, index)
        peers[key] = peers.get(key) or measure(*key[:2], folder)
        theirs.append(peers[key])
        ours.append(measure("lifetest", job.name, folder))
    own, peer = middle(ours), middle(theirs)
    if job.tolerance and not np.allclose(own.answer, peer.answer, rtol=job.tolerance, atol=0):
        sys.exit(f"{job.title}: the answers differ: {own.answer} and {peer.answer}")
    ratios = [other.seconds / one.seconds for one, other in zip(ours, theirs)]
    return (f"| {job.title} | {shown(own.seconds)}, {own.megabytes:.0f} MB | {job.peer}: {shown(peer.seconds)}, "
            f"{peer.megabytes:.0f} MB | {times(statistics.median(ratios))} | "
            f"{times(min(ratios))} to {times(max(ratios))} |")


def alone(name: str, title: str, folder: pathlib.Path) -> str:
    seconds = sorted(measure("lifetest", name, folder).seconds for _ in range(ROUNDS))
    return f"| {title} | {shown(statistics.median(seconds))} | {shown(seconds[0])} to {shown(seconds[-1])} |"


def start_up() -> str:
    def once() -> float:
        start = time.perf_counter()
        os.waitpid(os.posix_spawnp(PROGRAM, [PROGRAM, "-e", "x = 1"], os.environ), 0)
        return time.perf_counter() - start

    seconds = sorted(statistics.median(once() for _ in range(60)) for _ in range(ROUNDS))
    return f"| Start and exit | {shown(statistics.median(seconds))} | {shown(seconds[0])} to {shown(seconds[-1])} |"


def growth(name: str, title: str, folder: pathlib.Path) -> str:
    one, ten = (middle([measure("lifetest", job, folder) for _ in range(ROUNDS)]) for job in (name, name + "_tenfold"))
    return (f"| {title} | {shown(one.seconds)}, {one.megabytes:.0f} MB | {shown(ten.seconds)}, "
            f"{ten.megabytes:.0f} MB | {times(ten.seconds / one.seconds)} |")


def main() -> None:
    peers: dict[tuple[str, str, int], Outcome] = {}

    def is_wanted(*names: str) -> bool:
        return not sys.argv[2:] or any(name in sys.argv[2:] for name in names)

    with tempfile.TemporaryDirectory() as path:
        folder = pathlib.Path(path)
        write_data(folder)
        for table, jobs in ("peers", BESIDE_PEERS), ("release", BESIDE_RELEASE):
            wanted = [job for job in jobs if is_wanted(table, job.name)]
            if table == "release" and wanted:
                COMMANDS["1.0.0"] = build_release(folder / "release")
            print("| job | lifetest | beside | times as fast | range |\n|---|--:|--:|--:|--:|")
            for job in wanted:
                print(compare(job, folder, peers), flush=True)
            print()
        print("| job | time | range |\n|---|--:|--:|")
        for name, title in ALONE:
            if is_wanted("alone", name):
                print(alone(name, title, folder), flush=True)
        if is_wanted("alone"):
            print(start_up())
        print("\n| job | at that size | at ten times it | times as long |\n|---|--:|--:|--:|")
        for name, title in GROWING:
            if is_wanted("growth"):
                print(growth(name, title, folder), flush=True)


main()
