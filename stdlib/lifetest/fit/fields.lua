local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local data = { "data", types.data, "The life data.", required = true }
local confidence = { "confidence", types.probability, "The confidence level.", default = 0.95 }

return schema.subject("fit", {
  {
    name = "fit",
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
        "Parameters to hold. A Weibull with a fixed shape and no failure gets the Weibayes bound.",
      },
      {
        "estimate_location",
        types.choice("likelihood", "first_failure"),
        "Estimate the minimum life: by the interior local maximum, "
          .. "or so that the expected first failure is the observed one.",
      },
      { "confidence", types.probability, "Of the Weibayes bound.", default = 0.95 },
    },
    example = "print(fit { distribution = weibull, data = life_data { failures = { 54, 187, 216, 240 }, units = 6 } })",
  },
  {
    class = "fit",
    noun = "a fit",
    summary = "A fitted distribution.",
    plots = { "probability", "reliability", "density", "hazard" },
    fields = {
      { "life", "distribution", "The estimate." },
      { "method", "string", "How it was found." },
      { "log_likelihood", "number", "At the estimate." },
      { "aic", "number", "Akaike's criterion." },
      { "parameters", "integer", "How many were estimated." },
      { "confidence", "number?", "For Weibayes: that the true scale is at least this one." },
      {
        "bounds",
        "table[]",
        "95% likelihood intervals of the estimated parameters and of the B10 life; for Weibayes, lower bounds.",
      },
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
        'A parameter. For an acceleration model, also a coefficient, "activation_energy" or "factor".',
      },
      { "quantile", types.probability, "The share failed: 0.1 is the B10 life." },
      { "reliability_at", types.positive, "A time." },
      confidence,
      {
        "side",
        types.choice("both", "lower", "upper"),
        "Which bounds. The other end is the limit of the quantity's range.",
        default = "both",
      },
      {
        "method",
        types.choice("likelihood", "fisher", "bootstrap"),
        "Likelihood ratio, observed information, or resampling.",
        default = "likelihood",
      },
      { "resamples", types.whole(100, types.limits.resamples), "For the bootstrap.", default = 2000 },
      { "seed", types.seed, "For the bootstrap.", default = 1 },
      { "at", types.stresses, "For an acceleration model: the stresses, if not those of use." },
    },
  },
  {
    class = "interval",
    noun = "an interval",
    summary = "An estimate with its bounds.",
    fields = {
      { "of", "string", "What is estimated." },
      { "estimate", "number", "By maximum likelihood; for Weibayes, the value under the fit's own lower bound." },
      { "lower", "number", "The lower bound." },
      { "upper", "number", "The upper bound." },
      { "confidence", "number", "As given." },
      { "side", "string", "As given." },
      { "method", "string", 'As given, or "weibayes".' },
    },
  },
})
