local schema = require "lifetest.schema"
local types = require "lifetest.types"

local data = { "data", types.data, "The life data.", required = true }
local confidence = { "confidence", types.probability, "The confidence level.", default = 0.95 }

return schema.subject("fit", "Fitting", {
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
      { "of", types.string, 'A parameter. For an acceleration model, also a coefficient or "activation_energy".' },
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
  {
    name = "compare_fits",
    summary = "Fits each family and ranks them by AICc.",
    returns = "fit_comparison",
    fields = {
      data,
      { "distributions", types.list(types.family, "a list of families", 7), "The families; by default all." },
    },
    example = "print(compare_fits { data = life_data { failures = { 120, 190, 260, 305, 420, 480, 655 } } })",
  },
  {
    class = "fit_comparison",
    noun = "a comparison of fits",
    summary = "The rows are also the result's own list.",
    plots = { "probability" },
    fields = {
      {
        "rows",
        "table[]",
        "Best first: `family`, `life`, `fit`, `log_likelihood`, `aic`, `aicc`, "
          .. "`bic` and `anderson_darling` (none with intervals).",
      },
      { "best", "fit", "The first row's fit." },
    },
  },
  {
    name = "kaplan_meier",
    summary = "Reliability without a distribution.",
    returns = "kaplan_meier",
    fields = { data, confidence },
    example = "print(kaplan_meier { data = life_data { failures = { 3, 5, 9 }, suspensions = { 4, 12 } } })",
  },
  {
    class = "kaplan_meier",
    noun = "a Kaplan-Meier estimate",
    summary = "The product-limit estimate.",
    plots = { "reliability" },
    fields = {
      {
        "steps",
        "table[]",
        "At each failure `time`: `at_risk`, `failed`, `reliability`, and `lower` and `upper` unless it is 0.",
      },
      { "confidence", "number", "As given." },
      { "data", "life_data", "As given." },
    },
  },
  {
    name = "kaplan_meier:reliability",
    summary = "The estimate at t. Past the last time observed it stays at its last value.",
    returns = "number",
    arguments = { { "t", types.any_number, "A time." } },
  },
  {
    name = "kaplan_meier:bounds",
    summary = "Its lower and upper bound at t, where it is neither 0 nor 1.",
    returns = "number?, number?",
    arguments = { { "t", types.any_number, "A time." } },
  },
})
