local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local fitted = types.new("a fitted result, or a comparison of groups", "lifetest.result", function(value)
  local class = types.class_of(value)
  return class == "group_comparison" or class ~= nil and getmetatable(value).methods.interval ~= nil
end)

return schema.subject("fit.assess", {
  {
    name = "assess",
    returns = "assessment",
    summary = "Judges fitted data against a requirement, by one-sided confidence bounds. Give `time`, or else `mtbf`.",
    fields = {
      { "fit", fitted, "Of a comparison, each group is judged by its own fit.", required = true },
      { "reliability", types.reliability, "The share that must survive `time`.", default = 0.9 },
      { "time", types.positive, "The required life." },
      { "mtbf", types.positive, "The required mean life." },
      { "confidence", types.probability, "Of each bound. It holds if the data are judged once.", default = 0.95 },
      {
        "method",
        types.choice("likelihood", "fisher", "bootstrap", "calibrated"),
        "As for `fit:interval`.",
        default = "calibrated",
      },
    },
    example = [[
local data = life_data { failures = { 610, 840, 930, 1120, 1260, 1480 }, units = 10, stopped_at = 1500 }
print(assess { fit = fit { distribution = weibull, data = data }, reliability = 0.9, time = 250, confidence = 0.9 })]],
  },
  {
    class = "assessment",
    noun = "an assessment",
    summary = "Whether data show that a requirement is met.",
    fields = {
      {
        "decision",
        "string",
        '"accept" if every lower bound reaches the requirement; "reject" if an upper bound falls short of it; or '
          .. 'else "continue", since the data show neither.',
      },
      {
        "rows",
        "table[]",
        "One for the fit, or for each `group`. Each has its `decision`, and the `estimate` of the reliability or "
          .. "of the mean life, with the one-sided bounds `lower` and `upper`, and their `method`.",
      },
      { "reliability", "number?", "As given, with `time`." },
      { "time", "number?", "As given." },
      { "mtbf", "number?", "As given." },
      { "confidence", "number", "As given." },
      { "family", "string?", "The family of lives that the bounds assume, if they assume one." },
    },
  },
})
