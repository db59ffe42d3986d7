local evidence = require "lifetest.design.versus.evidence"
local of_lives = require "lifetest.design.rig.plots"
local over_time = require "lifetest.design.sequential.over_time"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"

local plots = {}

function plots.log_ratio(test, context)
  local start = evidence.weigh(test, {}, test._rule)
  local path = tables.map(test.steps, function(step) return tables.merge(step, { time = step.units, failures = 0 }) end)
  table.insert(
    path,
    1,
    { time = 0, failures = 0, log_ratio = start.log_ratio, accept_bound = start.accept, reject_bound = start.reject }
  )
  local plot = over_time(path, context)
  plot.x.label, plot.x.whole = "units tested", true
  return plot
end

function plots.risks(test, context) return of_lives.risks(test.lives, test._study, context) end

function plots.size(test, context) return of_lives.size(test.lives, (result.peek(test, "fixed_units")), context) end

return { versus = plots }
