"""Exact confidence bounds by SciPy, for tests/stdlib/calibrated_spec.lua."""
import numpy as np
from scipy import integrate, optimize, special, stats

TIMES = np.array([41.0, 88, 97, 140, 215])


def normal_quantile_bound(y, p, level):
    """The noncentral t."""
    n = len(y)
    return y.mean() - y.std(ddof=1) * stats.nct.ppf(level, n - 1, -stats.norm.ppf(p) * n**0.5) / n**0.5


def weibull_bound(failures, units, offset, level):
    """Lawless's single integral over the shape b. The target is ln(scale) + offset(b)."""
    r = len(failures)
    y = np.log(np.append(failures, [failures[-1]] * (units - r)))

    def weight(b):
        return np.exp((r - 2) * np.log(b) + b * y[:r].sum() - r * special.logsumexp(b * y))

    def below(value):
        def chance(b):
            return special.gammaincc(r, np.exp(min(600, special.logsumexp(b * y) - b * (value - offset(b)))))
        return integrate.quad(lambda b: weight(b) * chance(b), 0, 40, limit=400, epsabs=0)[0]

    total = integrate.quad(weight, 0, 40, epsabs=0)[0]
    return np.exp(optimize.brentq(lambda value: below(value) / total - level, -60, 30, xtol=1e-12))


for level in (0.95, 0.05):
    print("lognormal B1", np.exp(normal_quantile_bound(np.log(TIMES), 0.01, level)))
    print("Weibull B0.1, 5 of 12", weibull_bound(TIMES, 12, lambda b: np.log(-np.log(0.999)) / b, 1 - level))
    print("Weibull mean, 5 of 12", weibull_bound(TIMES, 12, lambda b: special.gammaln(1 + 1 / b), 1 - level))
    print("Weibull B10, 2 of 2", weibull_bound(TIMES[:2], 2, lambda b: np.log(-np.log(0.9)) / b, 1 - level))
    print("normal sd", TIMES.std(ddof=1) * (4 / stats.chi2.ppf(level, 4)) ** 0.5)
