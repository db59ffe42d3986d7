local cost_model = require "lifetest.design.optimal_size.cost_model"
local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local plots = { optimal_size = {} }

local PARTS =
  { { "unit", "units" }, { "time", "time" }, { "variance", "variance" }, { "risk", "risk" }, { "setup", "setup" } }

function plots.optimal_size.cost(size)
  local model = size._model
  local from = math.max(model.least, size.units // 3)
  -- If the life or the number of failures varies with n, the cost is known only for the sizes that the search reached.
  local to = model.is_steady and math.min(2 * size.units + 5, 10000000)
    or math.max(size.units + 2, math.floor((size.cost - size.costs.setup) / size.costs.unit))
  local sizes = tables.map(
    curves.grid(from, to, math.min(to - from, model.growth and 15 or 120)),
    function(n) return math.floor(n + 0.5) end
  )
  local series = { curves.line("total", 1, sizes, function(n) return cost_model.at(model, n).cost end) }
  for i, part in ipairs(PARTS) do
    series[#series + 1] = size.costs[part[1]] > 0
        and curves.line(part[2], i + 1, sizes, function(n) return cost_model.at(model, n).parts[part[1]] end)
      or nil
  end
  series[#series + 1] = curves.points(format.say("cheapest: %s units", size.units), 1, { size.units }, { size.cost })
  return {
    title = "Cost against size",
    series = series,
    x = { label = "units on test", whole = true },
    y = { label = "expected cost", min = 0, max = 1.8 * size.cost },
  }
end

return plots
