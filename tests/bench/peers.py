"""NumPy's side of each job: peers.py JOB FOLDER"""

import statistics
import sys
import time

import numpy as np


def fit_weibull(times: np.ndarray, failed: np.ndarray) -> tuple[float, float]:
    """The quartiles of the life, by Newton's method on the profile score of the shape."""
    logs = np.log(times)
    top = logs.max()
    logs -= top
    squares = logs * logs
    failure_logs = logs[failed]
    mean_failure, shape = failure_logs.mean(), 1.28 / failure_logs.std()
    for _ in range(100):
        powers = np.exp(shape * logs)
        total = powers.sum()
        mean, square = powers @ logs / total, powers @ squares / total
        step = (1 / shape + mean_failure - mean) / (1 / shape**2 + square - mean**2)
        shape += step
        if abs(step) < 1e-8 * shape:
            break
    lower, upper = np.exp(top) * (-np.log([0.75, 0.25]) * total / failure_logs.size) ** (1 / shape)
    return lower, upper


def simulate_steel(runs: int = 10**7, batch: int = 10**6) -> tuple[float, float]:
    """Every undecided test of a batch takes its next unit at once."""
    random = np.random.default_rng(1)
    accept, reject, rejected, units = np.log(0.1 / 0.95), np.log(0.9 / 0.05), 0, 0
    for _ in range(runs // batch):
        ratios = np.zeros(batch)
        while ratios.size:
            hazard = random.standard_exponential(ratios.size)  # (t / scale)^shape under h0
            log_hazard = np.log(hazard)
            log_other = 0.6 * log_hazard + 1.5 * np.log(1.25)
            ratios += np.log(0.6) + log_other - log_hazard + hazard - np.exp(log_other)
            units += ratios.size
            rejected += np.count_nonzero(ratios >= reject)
            ratios = ratios[(ratios > accept) & (ratios < reject)]
    return rejected / runs, units / runs


def fit_power_law(ages: np.ndarray, ends: np.ndarray) -> tuple[float]:
    """Newton's method on the shape's profile likelihood."""
    mean_log, logs, shape = np.log(ages / ends.max()).mean(), np.log(ends / ends.max()), 1.0
    for _ in range(8):
        weights = np.exp(shape * logs)
        first, second = weights @ logs / weights.sum(), weights @ logs**2 / weights.sum()
        shape += (1 / shape + mean_log - first) / (1 / shape**2 + second - first**2)
    return (shape,)


def main() -> None:
    work, arguments, timings = simulate_steel, (), 1
    if sys.argv[1] == "fit_large":
        times, status = np.loadtxt(sys.argv[2] + "/large.csv", delimiter=",", skiprows=1, unpack=True)
        work, arguments, timings = fit_weibull, (times.copy(), status == 1), 15
    if sys.argv[1] == "power_law_tenfold":
        _, times, failed = np.loadtxt(sys.argv[2] + "/repairs_tenfold.csv", delimiter=",", skiprows=1, unpack=True)
        work, arguments, timings = fit_power_law, (times[failed == 1], times[failed == 0]), 15
    seconds = []
    for _ in range(timings):
        start = time.perf_counter()
        answer = work(*arguments)
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds), *answer)


main()
