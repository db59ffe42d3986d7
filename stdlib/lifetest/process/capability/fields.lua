local common = require "lifetest.life.distribution.log_moment_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("process.capability", {
  {
    name = "capability",
    summary = "Capability indices, from the logarithms of Weibull lives.",
    returns = "capability",
    fields = {
      {
        "life",
        types.life,
        "A Weibull. With a minimum life, the logarithms are those of the time past it.",
        required = true,
      },
      common.units,
      { "lower", types.positive, "The lower specification limit." },
      { "upper", types.positive, "The upper one." },
    },
    example = "print(capability { life = weibull { shape = 4.29, scale = 18785 }, units = 21, lower = 5000, "
      .. "upper = 40000 })",
  },
  {
    class = "capability",
    noun = "a capability",
    summary = "Without limits, the least and greatest expected lives stand in.",
    plots = { "density" },
    fields = {
      {
        "unbiased",
        "table",
        "`log_mean`, `log_sd`, `cp` and `cpk` from the distribution's own moments. The next four are the paper's, "
          .. "from median ranks, which make the indices too high.",
      },
      common.log_mean,
      common.log_sd,
      { "cp", "number?", "None with one limit only." },
      { "cpk", "number", "To the nearer limit." },
      { "lower", "number?", "The limit used." },
      { "upper", "number?", "The limit used." },
      { "out_of_specification", "number", "The expected fraction of lives outside the limits." },
      { "life", "distribution", "As given." },
    },
  },
})
