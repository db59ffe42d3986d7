local tables = require "lifetest.base.tables"
local of_life = require("lifetest.life.distribution.plots").distribution

local plots = { stress_model = {} }

function plots.stress_model.density(model)
  return tables.merge(of_life.density(model.life, {}), { x = { label = "stress" } })
end

return plots
