local bands = require "lifetest.fit.band"
local format = require "lifetest.base.format"
local life_plots = require "lifetest.fit.life_plots"
local paper = require "lifetest.life.paper"
local tables = require "lifetest.base.tables"

local plots = tables.merge(life_plots)

-- With laws, the lines show the life at use. No unit was tested there, so no points are drawn.
function plots.probability(fitted, context)
  local points = tables.map(
    not fitted.use and fitted.rows or {},
    function(row, i) return paper.points(row.mode, i + 1, fitted.modes[row.mode].data._handle) end
  )
  local probabilities = paper.probabilities(points, 60)
  local whole = paper.line("all modes", 1, fitted.life, probabilities)
  local from, to = whole.x[1], math.min(whole.x[#whole.x], 5 * (fitted.longest_time or math.huge))
  local series = tables.extend({ (bands.failed(fitted, 1, from, to)) }, { whole })
  for i, row in ipairs(fitted.rows) do
    local line = paper.line(row.mode, i + 1, fitted.modes[row.mode].life, probabilities)
    local band = fitted.rows[2]
      and bands.of_part(fitted.modes[row.mode], tables.merge(line, { x = { from, to } }), #fitted.rows + 1)
    if band then table.insert(series, 1, band) end
    series[#series + 1] = line
  end
  tables.extend(
    tables.extend(series, points),
    { not fitted.use and paper.suspensions(fitted.data._handle, probabilities) or nil }
  )
  local description = paper.description(fitted.life._family, series, probabilities, context)
  description.notes = {
    format.say("B10 life %s", fitted.life:quantile(0.1)),
    format.say("%s of %s failed", fitted.data.failed, fitted.data.units),
  }
  description.x.min, description.x.max = from, 1.5 * to
  return description
end

return { mode_fit = plots }
