"""Runs each job beside its peer, checks that their answers agree, and prints a Markdown table.

    run.py BUILD_FOLDER [JOB...]

Each side prints the median seconds of its own repetitions, then its answer. The sides alternate for several
rounds, and the table has the median of the rounds' ratios.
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

HERE = pathlib.Path(__file__).parent
ROUNDS = 5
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
    peer_job: str
    target: float
    tolerance: float  # relative; 0 where the two compute different things


JOBS = [
    Job("fit_large", "Weibull fit, 1,000,000 right-censored rows", "R", "fit_large", 100, 1e-6),
    Job("fit_large", "the same", "NumPy", "fit_large", 3, 1e-6),
    Job("fit_small", "Weibull fit of 30 units, called from Lua", "R", "fit_small", 200, 1e-6),
    Job("bootstrap", "10,000 bootstrap refits of 30 units", "R", "bootstrap", 500, 0.03),
    Job("accelerated", "Two-stress accelerated fit, 100,000 rows", "R", "accelerated", 30, 1e-6),
    Job("read", "Read 1,000,000 rows of CSV", "R", "read", 5, 1e-12),
    Job("simulate", "Simulate 10 million steel tests", "NumPy", "simulate", 6, 0.01),
    Job("risks", "True risks of the steel test", "NumPy", "simulate", 200, 0.01),
    Job("exact", "Exact bounds for it", "NumPy", "simulate", 15, 0),
    Job("capped", "Best bounds capped at 20", "NumPy", "simulate", 5, 0),
]


class Outcome(NamedTuple):
    seconds: float
    answer: list[float]
    megabytes: float


def write_data(folder: pathlib.Path) -> None:
    random = np.random.default_rng(1)

    def save(name: str, lives: np.ndarray, limits: np.ndarray, **stresses: np.ndarray) -> None:
        columns = [np.minimum(lives, limits), lives <= limits, *stresses.values()]
        np.savetxt(folder / name, np.column_stack(columns), fmt="%.10g", delimiter=",", comments="",
                   header=",".join(["time", "status", *stresses]))

    for name, rows in ("small.csv", 30), ("large.csv", 10**6), ("huge.csv", 10**7):
        save(name, 1000 * random.weibull(1.8, rows), random.uniform(200, 2500, rows))
    kelvin, volts = random.choice([358.0, 378.0, 398.0], 10**5), random.choice([100.0, 150.0, 200.0], 10**5)
    scale = 1000 * np.exp(7000 * (1 / kelvin - 1 / 378)) * (150 / volts) ** 2
    save("stresses.csv", scale * random.weibull(1.8, 10**5), np.full(10**5, 3000.0), kelvin=kelvin, volts=volts)


def measure(side: str, job: str, folder: pathlib.Path) -> Outcome:
    # A child inherits this process's peak memory, so GNU time stands between the two.
    done = subprocess.run(["time", "-f", "%M", *COMMANDS[side], job, str(folder)], check=True, text=True,
                          capture_output=True)
    seconds, *answer = map(float, done.stdout.split())
    return Outcome(seconds, answer, int(done.stderr.split()[-1]) / 1024)


def shown(seconds: float) -> str:
    unit, factor = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{seconds * factor:.3g} {unit}"


def compare(job: Job, folder: pathlib.Path, peers: dict[tuple[str, str, int], Outcome]) -> str:
    rounds = []
    for index in range(ROUNDS):
        key = (job.peer, job.peer_job, index)
        peers[key] = peers.get(key) or measure(job.peer, job.peer_job, folder)
        rounds.append((measure("lifetest", job.name, folder), peers[key]))
    ours, peer = sorted(rounds, key=lambda pair: pair[1].seconds / pair[0].seconds)[ROUNDS // 2]
    if job.tolerance and not np.allclose(ours.answer, peer.answer, rtol=job.tolerance, atol=0):
        sys.exit(f"{job.title}: the answers differ: {ours.answer} and {peer.answer}")
    ratio = peer.seconds / ours.seconds
    target = f"{job.target}{'' if ratio >= job.target else ', **missed**'}"
    return (f"| {job.title} | {shown(ours.seconds)}, {ours.megabytes:.0f} MB | {job.peer}: {shown(peer.seconds)}, "
            f"{peer.megabytes:.0f} MB | {ratio:,.{int(ratio < 100)}f} | {target} |")


def start_up() -> str:
    def once(program: str) -> float:
        start = time.perf_counter()
        os.waitpid(os.posix_spawnp(program, [program, "-e", "x = 1"], os.environ), 0)
        return time.perf_counter() - start

    pairs = [(once(PROGRAM), once("lua5.4")) for _ in range(300)]
    ours, bare = (statistics.median(side) for side in zip(*pairs))
    return (f"| Start and exit | {shown(ours)} | lua5.4: {shown(bare)} | {ours / bare:.2g} times as long | "
            f"at most 4{'' if ours <= 4 * bare else ', **missed**'} |")


def scaling(folder: pathlib.Path) -> str:
    idle = measure("lifetest", "idle", folder).megabytes
    lines = ["| job | time | memory above an idle program | ten times the size: time | memory |",
             "|---|--:|--:|--:|--:|"]
    for title, job, rows in ("Read 1,000,000 rows", "first_read", 1e6), ("Read and fit them", "read_fit", 1e6), (
            "Simulate 10 million tests", "simulate", 0):
        one, ten = (sorted(measure("lifetest", name, folder) for _ in range(ROUNDS))[ROUNDS // 2]
                    for name in (job, job + "_tenfold"))
        memory = one.megabytes - idle
        size = f"{memory * 2**20 / rows:.0f} bytes a row" if rows else f"{memory:.1f} MB"
        growth = f"{(ten.megabytes - idle) / memory:.2g} times" if rows else f"{ten.megabytes - idle:.1f} MB"
        lines.append(f"| {title} | {shown(one.seconds)} | {size} | {ten.seconds / one.seconds:.2g} times | {growth} |")
    return "\n".join(lines)


def main() -> None:
    wanted, peers = sys.argv[2:], {}
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        write_data(folder)
        print("| job | lifetest | peer | times faster | target |\n|---|--:|--:|--:|--:|")
        for job in JOBS:
            if job.name in (wanted or [job.name]):
                print(compare(job, folder, peers), flush=True)
        if "start" in (wanted or ["start"]):
            print(start_up())
        if "scaling" in (wanted or ["scaling"]):
            print("\n" + scaling(folder))


main()
