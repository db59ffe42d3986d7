local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("process.stress_strength", {
  {
    name = "stress_strength",
    summary = "The chance that the strength exceeds the stress.",
    returns = "stress_strength",
    fields = {
      { "stress", types.life, "Any distribution.", required = true },
      { "strength", types.life, "Any distribution.", required = true },
    },
    example = "print(stress_strength { stress = normal { mean = 50, sd = 10 }, strength = weibull { shape = 8, "
      .. "scale = 120 } })",
  },
  {
    class = "stress_strength",
    noun = "a stress-strength result",
    summary = "Both probabilities keep their digits when tiny.",
    plots = { "density" },
    fields = {
      { "reliability", "number", "P(strength > stress)." },
      { "failure_probability", "number", "P(strength < stress)." },
      { "stress", "distribution", "As given." },
      { "strength", "distribution", "As given." },
    },
  },
})
