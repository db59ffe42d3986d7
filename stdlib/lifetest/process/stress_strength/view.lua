local blocks = require "lifetest.render.blocks"

local views = {}

function views.stress_strength(found)
  return {
    blocks.facts {
      { "stress", blocks.value(found.stress) },
      { "strength", blocks.value(found.strength) },
      { "reliability", blocks.percent(found.reliability, 6) },
      { "failure probability", found.failure_probability },
    },
  }
end

return views
