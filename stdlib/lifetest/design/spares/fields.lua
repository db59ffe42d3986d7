local of_replacement = require "lifetest.design.replacement.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("design.spares", {
  {
    name = "spares",
    returns = "spares",
    summary = "How many spares a fleet needs. A failed unit is replaced at once by a new one, which can fail too.",
    fields = {
      {
        "life",
        schema.field(of_replacement.replacement, "life")[2],
        "The life of a unit. With a fitted result or its life, the fit's error is included.",
        required = true,
      },
      { "units", types.whole(1, 1000000000), "Units that start new." },
      {
        "fleet",
        types.data,
        "Life data whose survivors are in service, at their ages. With neither this nor `units`, the fit's own.",
      },
      { "horizon", types.positive, "The time that the spares must last.", required = true },
      { "confidence", types.between(0.001, 0.999999), "The chance that they do.", default = 0.95 },
      { "seed", types.seed, "For the fit's error.", default = 1 },
    },
    example = "print(spares { life = weibull { shape = 2, scale = 5000 }, units = 30, horizon = 8760 })",
  },
  {
    class = "spares",
    noun = "a stock of spares",
    summary = "The spares that suffice.",
    plots = { "chance" },
    fields = {
      { "count", "integer", "The fewest spares that last with the given confidence." },
      { "chance", "number", "The chance that they do." },
      { "expected", "number", "The mean need, under the life or the estimate." },
      { "count_if_known", "integer?", "For a fit: the count if its estimate were the true life." },
      { "stocks", "table[]", "Other stocks, each with its `count` and its `chance` of lasting." },
      { "units", "integer", "How many are in service." },
      { "aged_units", "integer", "How many of those start from an age." },
      { "life", "distribution", "The life that was used." },
      { "horizon", "number", "As given." },
      { "confidence", "number", "As given." },
    },
  },
})
