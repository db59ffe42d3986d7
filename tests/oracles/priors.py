"""Posteriors on dense grids by NumPy and SciPy, for tests/stdlib/prior_spec.lua and assurance_spec.lua.

Each grid is laid out in the quantities that the priors speak of, so that no Jacobian is shared with the library.
"""
import numpy as np
from scipy import optimize, special, stats

BOLTZMANN = 8.617333262e-5
FAILURES, SURVIVORS, STOPPED = np.array([310.0, 620, 840]), 9, 900.0
LEVELS = [(373.15, np.array([1900.0, 2700, 3600]), 4, 4000.0), (413.15, np.array([380.0, 560, 610, 905]), 0, 1.0)]


def log_range(low, high):
    """The normal law of the logarithm that has 99% between two values."""
    return stats.norm(np.log(low * high) / 2, np.log(high / low) / 2 / stats.norm.ppf(0.995))


def summary(grid, weights):
    """The 2.5%, 50% and 97.5% points of the first axis, whose grid is of logarithms."""
    marginal = weights.reshape(len(grid), -1).sum(axis=1)
    below = (np.cumsum(marginal) - marginal / 2) / marginal.sum()
    return np.exp(np.interp([0.025, 0.5, 0.975], below, grid))


def log_likelihood(life, failures, survivors, stopped):
    return sum(life.logpdf(time) for time in failures) + survivors * life.logsf(stopped)


def with_b10(family, spread, b10):
    return family(spread, scale=b10 / family.ppf(0.1, spread))


def one_sample(name, family, spread_prior, life_prior=None, failures=FAILURES):
    lives, spreads = np.linspace(-2, 12, 2800), np.linspace(-2.5, 2.5, 500)
    life = with_b10(family, np.exp(spreads)[None, :], np.exp(lives)[:, None])
    log_density = log_likelihood(life, failures, SURVIVORS, STOPPED) + spread_prior.logpdf(spreads)[None, :]
    weights = np.exp(log_density + (life_prior.logpdf(lives)[:, None] if life_prior else 0))
    print(name, "B10", summary(lives, weights), "spread", summary(spreads, weights.T))
    return life, weights / weights.sum()


def accelerated(name, levels):
    lives, energies, shapes = np.linspace(7.5, 15.5, 640), np.linspace(-1.1, 0.3, 280), np.linspace(-0.3, 2.3, 50)
    b10, energy, shape = np.meshgrid(np.exp(lives), np.exp(energies), np.exp(shapes), indexing="ij", sparse=True)
    log_density = log_range(0.5, 0.9).logpdf(np.log(energy)) + log_range(1.5, 5).logpdf(np.log(shape))
    for kelvin, failures, survivors, stopped in levels:
        scale = b10 * np.exp(energy / BOLTZMANN * (1 / kelvin - 1 / 323.15)) / (-np.log(0.9)) ** (1 / shape)
        log_density = log_density - survivors * (stopped / scale) ** shape
        for time in failures:
            log_density = log_density + np.log(shape) + shape * np.log(time / scale) - (time / scale) ** shape
    weights = np.exp(log_density - log_density.max())
    print(name, "B10", summary(lives, weights), "energy", summary(energies, weights.swapaxes(0, 1)))


def assurance(life, weights):
    """20 units for 500 hours with at most one failure, against 90% reliability at 500 hours."""
    passes, meets = stats.binom.cdf(1, 20, life.cdf(500)), life.sf(500) >= 0.9
    chance = (weights * passes).sum()
    print("pass", chance, "meets", weights[meets].sum(), "if passed", (weights * passes)[meets].sum() / chance)


def demonstrations():
    def ratio(shape):
        return special.gammaincinv(shape, 0.95) / special.gammaincinv(shape, 0.5) - 900 / 400

    shape = optimize.brentq(ratio, 0.1, 100)
    time = 900 * special.gammaincinv(shape, 0.5)
    total = 700 * special.gammaincinv(shape + 1, 0.9) - time
    print("gamma", shape, time, total, stats.nbinom.cdf(1, shape, time / (time + total)))
    units = next(n for n in range(2, 999) if stats.beta.sf(0.95, 30.5 + n - 1, 0.7 + 1) >= 0.9)
    print("beta", units, stats.betabinom.cdf(1, units, 0.7, 30.5))


assurance(*one_sample("weibull", stats.weibull_min, log_range(1.2, 4)))
one_sample("lognormal", stats.lognorm, log_range(0.3, 1.5))
one_sample("loglogistic", stats.fisk, log_range(1.2, 4), log_range(100, 2000))
one_sample("inverse_weibull", stats.invweibull, log_range(0.8, 3))
one_sample("gamma", stats.gamma, log_range(1, 8), log_range(100, 2000))
one_sample("no failure", stats.weibull_min, log_range(1.2, 4), log_range(100, 2000), failures=[])
accelerated("two levels", LEVELS)
accelerated("one level", LEVELS[1:])
demonstrations()
