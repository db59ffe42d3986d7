local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local data = { "data", types.data, "The life data.", required = true }
local confidence = { "confidence", types.probability, "The confidence level.", default = 0.95 }

local side = {
  "side",
  types.choice("both", "lower", "upper"),
  "Which bounds. The other end is the limit of the quantity's range.",
  default = "both",
}
local METHOD = types.choice("likelihood", "fisher", "bootstrap", "calibrated")
local method = { "method", METHOD, "As for `fit:interval`.", default = "calibrated" }
local at = { "at", types.stresses, "For an acceleration model: the stresses or a profile, if not those of use." }
local quantiles = {
  "quantiles",
  types.list(types.probability, "a list of probabilities", 1000),
  "The shares failed in the table of percentiles. By default 1%, 5%, 10%, 50% and 90%.",
}
local reliability_at = {
  "reliability_at",
  types.either(types.positive, types.list(types.positive, "a list of times", 100)),
  "Times at which to give the reliability too.",
}

local declared = schema.subject("fit", {
  {
    name = "fit",
    keywords = { "prior", "Bayes", "Bayesian", "credible" },
    summary = "Estimates a distribution from life data.",
    returns = "fit",
    fields = {
      { "distribution", types.family, "The family to fit.", required = true },
      data,
      {
        "method",
        types.choice("likelihood", "rank_x", "rank_y", "weibayes"),
        "Maximum likelihood; least squares of time on rank, "
          .. "or of rank on time; or a lower bound on the scale for a fixed shape.",
        default = "likelihood",
      },
      {
        "fixed",
        types.table("a table of parameters, such as { shape = 3 }"),
        "Parameters to hold. In a mixture, a shape is held for every component. A Weibull "
          .. "with a fixed shape and no failure gets the Weibayes bound.",
      },
      {
        "estimate_location",
        types.choice("likelihood", "first_failure"),
        "Estimate the minimum life: by the interior local maximum, "
          .. "or so that the expected first failure is the observed one.",
      },
      {
        "prior",
        types.table("a table of priors, such as { shape = { 1.5, 3 } }"),
        "What is known beforehand of a parameter, or of a percentile as in `quantile = { p = 0.1, life = { 500, 5000 } "
          .. "}`. Each is a distribution, or a range that is 99% sure. The bounds are then credible ones.",
      },
      { "confidence", types.probability, "Of the Weibayes bound.", default = 0.95 },
      {
        "components",
        types.whole(1, 3),
        "Fit a mixture of this many lives of the family. They come by rising median.",
        default = 1,
      },
      { "limited", types.boolean, "Fit a population of which only a share can fail.", default = false },
      { "seed", types.seed, "For the test of a mixture against a single life.", default = 1 },
      {
        "bounds",
        types.record { confidence, side, method, quantiles, reliability_at },
        "The bounds that its reports and plots show.",
      },
    },
    example = "print(fit { distribution = weibull, data = life_data { failures = { 54, 187, 216, 240 }, units = 6 } })",
  },
  {
    class = "fit",
    noun = "a fit",
    summary = "A fitted distribution.",
    plots = { "probability", "reliability", "density", "hazard", "prior", "second_prior" },
    fields = {
      { "life", "distribution", "The estimate. With a prior, it has the posterior median of each parameter." },
      { "method", "string", "How it was found." },
      { "log_likelihood", "number", "At the estimate." },
      { "aic", "number", "Akaike's criterion." },
      { "parameters", "integer", "How many were estimated." },
      { "confidence", "number?", "For Weibayes: that the true scale is at least this one." },
      {
        "bounds",
        "table[]",
        "Intervals of the estimated parameters and of the B10 life: as the field `bounds` asks, or else 95% "
          .. "likelihood intervals. For Weibayes, lower bounds.",
      },
      { "calibrated_bounds", "table[]", "The intervals of `bounds`, by the calibrated method." },
      {
        "reported_bounds",
        "table[]",
        "The intervals that reports show. Not in the JSON.",
        hidden = true,
        warns = true,
      },
      {
        "reported_percentiles",
        "table[]",
        "The intervals of the percentiles that `bounds` asks for.",
        hidden = true,
      },
      { "reliabilities", "table[]", "The intervals at the times that `bounds.reliability_at` lists.", warns = true },
      {
        "covariance",
        "table?",
        "Of the likelihood estimates, by their names, as in `covariance.shape.scale`. It comes from the observed "
          .. "information, which includes that of any prior.",
      },
      { "b10", "interval?", "The B10 life, with its lower bound alone.", warns = true },
      {
        "against_single",
        "table?",
        "Of a mixture or a limited population: twice its gain in log likelihood as `statistic`, and its `p_value` "
          .. "where that had to be found.",
      },
      {
        "prior",
        "table[]?",
        "For each prior: what it is `of`, its `distribution` and `median`, the `lower` and `upper` that hold "
          .. "99% of it, "
          .. "and a `p_value` that is small if the data contradict it.",
      },
      { "without_prior", "fit?", "The fit of the same data alone, if they give one. Not in the JSON.", hidden = true },
      { "longest_time", "number", "In the data." },
      { "data", "life_data", "As given." },
    },
  },
  {
    name = "fit:interval",
    returns = "interval",
    summary = "A confidence interval. Give one of `of`, `quantile` and `reliability_at`.",
    fields = {
      {
        "of",
        types.string,
        'A parameter, "mean" or "share". For an acceleration model, also a coefficient, "activation_energy" or '
          .. '"factor".',
      },
      { "component", types.whole(1, 3), "Of a mixture: whose parameter or share is meant.", default = 1 },
      { "quantile", types.probability, "The share failed: 0.1 is the B10 life." },
      { "reliability_at", types.positive, "A time." },
      confidence,
      side,
      {
        "method",
        METHOD,
        "Likelihood ratio, observed information, resampling, or bounds that each miss as often as stated.",
        default = "likelihood",
      },
      {
        "resamples",
        types.whole(100, types.limits.resamples),
        "For the bootstrap and the calibration.",
        default = 2000,
      },
      { "seed", types.seed, "For the random numbers of the resamples.", default = 1 },
      at,
    },
  },
  {
    name = "fit:percentiles",
    returns = "percentiles",
    summary = "A table of quantiles with their bounds. The probabilities may also be listed without a name.",
    fields = {
      quantiles,
      { "confidence", types.probability, "By default as the fit's `bounds`, and so are the next two." },
      { side[1], side[2], side[3] },
      { method[1], method[2], method[3] },
      at,
    },
  },
  {
    class = "percentiles",
    noun = "a table of percentiles",
    summary = "The rows are also the result's own list.",
    fields = {
      { "rows", "table[]", "Each has a `quantile`, with its `estimate`, `lower` and `upper`." },
      { "confidence", "number", "As given." },
      { "side", "string", "As given." },
      { "method", "string", "As in an interval." },
    },
  },
  {
    class = "interval",
    noun = "an interval",
    summary = "An estimate with its bounds.",
    fields = {
      { "of", "string", "What is estimated." },
      { "quantile", "number?", "As given." },
      {
        "estimate",
        "number",
        "By maximum likelihood, or with a prior the posterior median. For Weibayes, the value under the fit's "
          .. "own bound.",
      },
      { "lower", "number", "The lower bound." },
      { "upper", "number", "The upper bound." },
      { "confidence", "number", "As given." },
      { "side", "string", "As given." },
      {
        "method",
        "string",
        'As given; or "weibayes"; or "credible" with a prior; or "likelihood" where the data allow no calibration.',
      },
      { "exact", "boolean", "Whether the confidence is exact, but for any simulation error." },
    },
  },
})

local SHARED =
  { "bounds", "calibrated_bounds", "reported_bounds", "reported_percentiles", "reliabilities", "covariance", "b10" }

--- The fields of a fitted result's class: its own, and then those that fitted.class computes for every one.
---@param own Field[]
---@return Field[]
local function with_shared_fields(own)
  for _, name in ipairs(SHARED) do
    own[#own + 1] = schema.field(declared.classes.fit, name)
  end
  return own
end

return setmetatable(declared, { __index = { with_shared_fields = with_shared_fields } })
