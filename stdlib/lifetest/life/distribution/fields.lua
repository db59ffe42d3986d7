local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local shape = { "shape", types.shape, "How the hazard changes with age.", required = true }
local scale = { "scale", types.positive, "The characteristic life, counted from the location." }
local location = { "location", types.non_negative, "The minimum life.", default = 0 }

-- What an engineer may know in place of the parameter that places the life.
local function alternatives(name)
  return {
    { "reliability", types.reliability, "The share that survives `time`, in place of the scale, mu or mean." },
    { "time", types.positive, "The time of `reliability`." },
    name ~= "exponential" and name ~= "normal" and { "mean", types.positive, "The mean life, in place of the scale." }
      or nil,
  }
end

local function family(name, summary, parameters, example)
  return {
    parameters = parameters,
    name = name,
    summary = summary,
    fields = tables.extend(tables.extend({}, parameters), alternatives(name)),
    returns = "distribution",
    example = "print(" .. name .. " " .. example .. ")",
  }
end

local function weibull_like(name, summary, example)
  local declaration = family(
    name,
    summary .. " `beta` also means shape, and `eta` or `theta` scale.",
    { shape, scale, location },
    example
  )
  declaration.aliases = { beta = "shape", eta = "scale", theta = "scale" }
  declaration.refused = { alpha = "other tools use it for either parameter, so write shape or scale" }
  return declaration
end

local function at_time(name, summary)
  return {
    name = "distribution:" .. name,
    arguments = { { "t", types.any_number, "A time." } },
    summary = summary,
    returns = "number",
  }
end

return schema.subject("life.distribution", {
  weibull_like("weibull", "R(t) = exp(-((t - location) / scale)^shape).", "{ shape = 2.5, scale = 1000 }"),
  weibull_like(
    "inverse_weibull",
    "F(t) = exp(-(scale / (t - location))^shape).",
    "{ shape = 8.4, scale = 2607, location = 480 }"
  ),
  family(
    "loglogistic",
    "R(t) = 1 / (1 + ((t - location) / scale)^shape).",
    { shape, scale, location },
    "{ shape = 3, scale = 80 }"
  ),
  family(
    "gamma",
    "The gamma distribution, with mean location + shape * scale.",
    { shape, scale, location },
    "{ shape = 3, scale = 2 }"
  ),
  family("lognormal", "ln(t - location) is normal.", {
    { "mu", types.between(-700, 700), "The mean of the logarithm." },
    { "sigma", types.positive, "The standard deviation of the logarithm.", required = true },
    location,
  }, "{ mu = 7.6, sigma = 0.4 }"),
  family(
    "exponential",
    "A constant hazard.",
    { { "mean", types.positive, "The mean life, or MTBF." } },
    "{ mean = 200 }"
  ),
  family("normal", "The normal distribution, which allows negative values.", {
    { "mean", types.number, "The mean." },
    { "sd", types.positive, "The standard deviation.", required = true },
  }, "{ mean = 40, sd = 7 }"),
  {
    class = "distribution",
    noun = "a distribution",
    plots = { "reliability", "density", "hazard", "probability" },
    summary = "A life distribution. It has its family's parameters as fields, and cannot be changed: use `:with`.",
    fields = {
      { "family", "string", 'The family\'s name; or "series", "mixture", "limited", "remaining" or "profile".' },
      { "components", "table[]?", "Of a series, its lives. Of a mixture, each `life` with its `share`." },
      {
        "life",
        "distribution?",
        "Of a limited population, the life of those that can fail. Of a remaining life, that from new.",
      },
      { "reference", "table?", "Under a profile: the stresses at which the life is `life`." },
      { "share", "number?", "Of a limited population." },
      { "age", "number?", "Of a remaining life." },
      { "shape", "number?", "As given." },
      { "scale", "number?", "As given." },
      { "mu", "number?", "As given." },
      { "sigma", "number?", "As given." },
      { "location", "number?", "As given." },
      { "mean", "number", "Infinite where it does not exist." },
      { "variance", "number", "Infinite where it does not exist." },
      { "sd", "number", "The standard deviation." },
      { "median", "number", "The time by which half have failed." },
    },
  },
  at_time("pdf", "The density."),
  at_time("log_pdf", "The logarithm of the density."),
  at_time("cdf", "The probability of failure by t."),
  at_time("reliability", "The probability of surviving t."),
  at_time("log_reliability", "Its logarithm, which does not underflow."),
  at_time("hazard", "The density over the reliability."),
  at_time("cumulative_hazard", "Minus the logarithm of the reliability."),
  {
    name = "distribution:quantile",
    summary = "The time by which the share p has failed.",
    returns = "number",
    arguments = { { "p", types.closed_probability, "A probability." } },
  },
  {
    name = "distribution:sample",
    summary = "A list of random lives.",
    returns = "number[]",
    fields = {
      { "count", types.whole(0, types.limits.samples), "How many.", required = true },
      { "seed", types.seed, "The same seed gives the same lives.", default = 1 },
    },
  },
  {
    name = "distribution:order_statistic",
    summary = "The time of one failure among units that start together.",
    returns = "order_statistic",
    fields = {
      { "rank", types.whole(1, types.limits.units), "Which failure: 1 is the first.", required = true },
      { "units", types.whole(1, types.limits.units), "How many units run.", required = true },
    },
  },
  {
    name = "distribution:given",
    summary = "The remaining life of a unit that has survived an age.",
    returns = "distribution",
    arguments = { { "age", types.non_negative, "Its age." } },
  },
  {
    name = "distribution:scaled",
    summary = "The life with every time multiplied by a factor.",
    returns = "distribution",
    arguments = { { "factor", types.positive, "The factor." } },
  },
  {
    name = "distribution:with",
    summary = "A copy with the given parameters replaced.",
    returns = "distribution",
    arguments = { { "parameters", types.table("a table of parameters"), "Any of the family's fields." } },
  },
  {
    class = "order_statistic",
    noun = "an order statistic",
    summary = "The moments of one failure's time.",
    fields = {
      { "rank", "integer", "As given." },
      { "units", "integer", "As given." },
      { "mean", "number", "Infinite where it does not exist." },
      { "variance", "number", "Infinite where it does not exist." },
    },
  },
})
