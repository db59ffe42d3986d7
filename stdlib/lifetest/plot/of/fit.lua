local blocks = require "lifetest.report.blocks"
local format = require "lifetest.format"
local of_life = require("lifetest.plot.of.distribution").distribution
local paper = require "lifetest.plot.paper"
local tables = require "lifetest.tables"

local plots = { fit = {}, fit_comparison = {}, kaplan_meier = {} }

for kind, make in pairs(of_life) do
  plots.fit[kind] = function(fitted, context) return make(fitted.life, context) end
end

function plots.fit.probability(fitted, context)
  local points = paper.points("failures", 1, fitted.data._handle)
  local probabilities = paper.probabilities({ points }, 60)
  local line = paper.line(blocks.life(fitted.life), 1, fitted.life, probabilities)
  local band = paper.band(
    fitted,
    1,
    math.min(line.x[1], points.x[1] or math.huge),
    math.max(line.x[#line.x], points.x[#points.x] or 0)
  )
  return paper.description(fitted.life._family, tables.extend({ band }, { line, points }), probabilities, context)
end

function plots.fit_comparison.probability(comparison, context)
  local points = paper.points("failures", 0, comparison.best.data._handle)
  local probabilities = paper.probabilities({ points }, 60)
  local series = tables.map(
    comparison.rows,
    function(row, i) return i <= 4 and paper.line(row.life._family.title, i, row.life, probabilities) or nil end
  )
  local description =
    paper.description(comparison.best.life._family, tables.extend(series, { points }), probabilities, context)
  if points.x[1] then
    description.x.min, description.x.max = points.x[1] / 1.5, points.x[#points.x] * 1.3
  end
  return description
end

function plots.kaplan_meier.reliability(estimate, context)
  local line = { kind = "line", name = "estimate", style = 1, x = { 0 }, y = { 1 } }
  local band =
    { kind = "band", name = format.percent(estimate.confidence) .. " confidence", style = 1, x = {}, y = {}, y2 = {} }
  local steps, stride = estimate.steps, #estimate.steps // 2000 + 1
  for i = 1, #steps, stride do
    local step, following = steps[i], steps[i + stride]
    local to = following and following.time or estimate.data._summary.last
    tables.extend(line.x, { step.time, step.time })
    tables.extend(line.y, { line.y[#line.y], step.reliability })
    if step.lower then
      tables.extend(band.x, { step.time, to })
      tables.extend(band.y, { step.lower, step.lower })
      tables.extend(band.y2, { step.upper, step.upper })
    end
  end
  line.x[#line.x + 1], line.y[#line.y + 1] = estimate.data._summary.last, line.y[#line.y]
  return {
    title = "Kaplan-Meier estimate",
    series = { band, line },
    x = { label = blocks.timed("time", context), min = 0 },
    y = { label = "share surviving", min = 0, max = 1.02, percent = true },
  }
end

return plots
