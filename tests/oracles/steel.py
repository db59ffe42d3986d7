"""The steel test's figures by NumPy and SciPy alone, for sequential_spec.lua: python3 steel.py

The log ratio of one unit is binned from four million quantiles of the life, and the walk is carried on those bins.
The capped design is the Bayes rule, by backward induction, at the two costs that give the stated risks.
"""

import numpy as np
from scipy import optimize, signal, stats

H0, H1 = stats.weibull_min(2.5, scale=2.5e6), stats.weibull_min(1.5, scale=2e6)
STEP, HALF = 0.002, 10000
NODES = STEP * np.arange(-HALF, HALF + 1)


def increment(life) -> np.ndarray:
    times = life.ppf((np.arange(4_000_000) + 0.5) / 4_000_000)
    ratios = np.clip(H1.logpdf(times) - H0.logpdf(times), NODES[0], NODES[-1])
    return np.bincount(np.rint(ratios / STEP).astype(int) + HALF, minlength=NODES.size) / times.size


LAWS = [increment(H0), increment(H1)]


def share_below(bound: float) -> np.ndarray:
    return np.clip((bound - NODES) / STEP + 0.5, 0, 1)


def walk(law: np.ndarray, bounds: list) -> tuple[float, float]:
    """The chance of accepting and the mean size. Mass that leaves the nodes upward has rejected."""
    mass, accepted, units = law, 0.0, 1.0
    for accept, reject in bounds:
        accepted += mass @ share_below(accept)
        mass = mass * (share_below(reject) - share_below(accept))
        units += mass.sum()
        mass = signal.fftconvolve(mass, law, "same")
    return accepted, units


def figures(bounds: list) -> np.ndarray:
    """The producer's and consumer's risks, and the mean sizes under h0 and h1."""
    (good, good_units), (bad, bad_units) = (walk(law, bounds) for law in LAWS)
    return np.array([1 - good, bad, good_units, bad_units])


def bayes_bounds(log_costs: np.ndarray, cap: int = 20) -> list:
    """Costs are per unit of the mean of the two likelihoods, where the posterior chance of h1 is `weight`."""
    weight = 1 / (1 + np.exp(-NODES))
    stop = np.minimum(np.exp(log_costs[0]) * (1 - weight), np.exp(log_costs[1]) * weight)
    value, kink = stop, log_costs[0] - log_costs[1]
    bounds = [(kink, kink)]
    for _ in range(cap - 1):
        under = [signal.fftconvolve(value, law[::-1], "same") for law in LAWS]
        gain = stop - 1 - (1 - weight) * under[0] - weight * under[1]
        low, high = np.flatnonzero(gain > 0)[[0, -1]]
        accept = NODES[low] - STEP * gain[low] / (gain[low] - gain[low - 1])
        bounds.insert(0, (accept, NODES[high] + STEP * gain[high] / (gain[high] - gain[high + 1])))
        value = stop - np.maximum(gain, 0)
    return bounds


def solved(bounds_of, start: list) -> np.ndarray:
    return optimize.root(lambda x: figures(bounds_of(x))[:2] - [0.05, 0.1], start, options={"eps": 1e-6}).x


WALD = (np.log(0.1 / 0.95), np.log(0.9 / 0.05))
print("Wald", figures([WALD] * 200))
print("Wald, cut at 10", figures([WALD] * 9 + [(0, 0)]))
exact = solved(lambda x: [x] * 200, list(WALD))
print("exact", exact, figures([exact] * 200))
print("capped at 20", figures(bayes_bounds(solved(bayes_bounds, [5.5, 5]))))
for size in (17, 18):
    def fixed(threshold: float) -> np.ndarray:
        return figures([(-19, 19)] * (size - 1) + [(threshold, threshold)])

    print("fixed", size, fixed(optimize.brentq(lambda x: fixed(x)[0] - 0.05, -3, 3))[:2])
