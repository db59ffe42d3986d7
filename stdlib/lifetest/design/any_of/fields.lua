local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local positive = types.range(types.positive)

return schema.subject("design.any_of", {
  {
    name = "any_of",
    returns = "life_set",
    aliases = { beta = "shape", eta = "scale" },
    summary = "A hypothesis that is not known exactly: every life of a family within the given ranges, or any of a "
      .. "list of lives and sets. A range is continuous, and a number is a range of one.",
    fields = {
      { "distribution", types.family, "The family. Without it, list the lives." },
      { "shape", types.range(types.shape), "The shape: a number, a range, or a fit's interval of it." },
      { "sigma", positive, "Of the lognormal." },
      { "sd", positive, "Of the normal." },
      { "reliability", types.range(types.reliability), "The share that survives `time`." },
      { "time", positive, "The time of `reliability`." },
      { "mean", positive, "In place of those two." },
      { "scale", positive, "The scale: a number, a range, or a fit's interval of it." },
      { "mu", types.range(types.number), "For the lognormal: the mean of the log life." },
      { "location", types.non_negative, "The minimum life." },
      {
        "acceleration_factor",
        positive,
        "Lives on the stand are shorter by any such factor, and times are then times on the stand. It may be a "
          .. "model's interval of its factor.",
      },
    },
    example = "print(any_of { distribution = weibull, reliability = 0.9, time = 1e6, shape = { 1.5, 3 } })",
  },
  {
    class = "life_set",
    noun = "a set of lives",
    summary = "A set of lives, for `h0` or `h1`.",
    fields = {
      { "parts", "table[]", "Each has a `family`, and its `fields` as given, with a range as a list of its two ends." },
    },
  },
})
