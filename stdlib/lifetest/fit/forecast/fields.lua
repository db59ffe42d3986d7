local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local shipment = types.record {
  { "at", types.non_negative, "When they start, counted from now.", default = 0 },
  { "count", types.whole(0, types.limits.units), "How many.", required = true },
}

local FITTED = types.new(
  "a fitted result, such as that of fit, fit_modes or accelerate",
  "lifetest.fit|lifetest.mode_fit|lifetest.acceleration",
  function(value) return types.class_of(value) ~= nil and value.interval ~= nil and value.life ~= nil end
)

return schema.subject("fit.forecast", {
  {
    name = "forecast",
    returns = "forecast",
    summary = "How many of the units in the field will fail. A failed unit is not replaced.",
    fields = {
      {
        "fit",
        FITTED,
        "Any fitted result. Its data give the survivors and their ages, unless they were on an accelerated test.",
        required = true,
      },
      { "fleet", types.data, "Life data whose survivors are the units in the field, in place of the fit's own." },
      { "horizon", types.positive, "How far ahead, in the data's unit of time.", required = true },
      { "warranty", types.positive, "A failure after this age does not count." },
      { "shipments", types.list(shipment, "a list of { at = ..., count = ... }"), "New units that start later." },
      { "confidence", types.probability, "Of the prediction interval, which is two-sided.", default = 0.95 },
      {
        "periods",
        types.whole(1, 120),
        "Rows of the table. By default one for each unit of a whole horizon up to 60, or else 10.",
      },
      { "seed", types.seed, "For the fit's error.", default = 1 },
    },
    example = [[
local data = life_data { failures = { 3, 5, 8, 9, 11, 12 }, suspensions = { { 6, count = 400 }, { 12, count = 300 } } }
print(forecast { fit = fit { distribution = weibull, data = data }, horizon = 6, warranty = 24 })]],
  },
  {
    class = "forecast",
    noun = "a forecast",
    summary = "Failures to come.",
    plots = { "failures" },
    fields = {
      {
        "expected",
        "number",
        "Within the horizon, under the estimate; for Weibayes, under its lower bound on the life.",
      },
      { "is_credible", "boolean?", "The fit has a prior, so the interval rests on that." },
      { "lower", "integer", "Of the prediction interval, which includes the fit's error." },
      { "upper", "integer", "The upper end of the prediction interval." },
      {
        "periods",
        "table[]",
        "Each has `from`, `to` and the failures `expected` between; and up to its end the `cumulative` ones, with "
          .. "their `lower` and `upper`.",
      },
      { "units", "integer", "The survivors and the shipments." },
      { "horizon", "number", "As given." },
      { "warranty", "number?", "As given." },
      { "confidence", "number", "As given." },
    },
  },
})
