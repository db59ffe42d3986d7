local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local life = { "life", types.life, "The life of those units.", required = true }
local share = { "share", types.closed_probability, "Their share of all units.", required = true }

return schema.subject("life.compound", {
  {
    name = "series",
    returns = "distribution",
    summary = "A life that ends when the first of its independent parts does.",
    arguments = { { "lives", types.list(types.life, "a list of distributions"), "The parts." } },
    example = "print(series { weibull { shape = 0.7, scale = 9000 }, weibull { shape = 4, scale = 3000 } })",
  },
  {
    name = "mixture",
    returns = "distribution",
    summary = "A population in which each unit has one of several lives.",
    arguments = {
      {
        "components",
        types.list(types.record { life, share }, "a list of { life = ..., share = ... }"),
        "The shares must sum to 1.",
      },
    },
    example = "print(mixture { { life = exponential { mean = 50 }, share = 0.1 },\n  { life = weibull { shape = 3, "
      .. "scale = 900 }, share = 0.9 } })",
  },
  {
    name = "limited",
    returns = "distribution",
    summary = "A population of which only a share can ever fail.",
    fields = { life, share },
    example = "print(limited { life = weibull { shape = 0.5, scale = 30 }, share = 0.02 }:cdf(100))",
  },
})
