local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local plots = { kaplan_meier = {} }

function plots.kaplan_meier.reliability(estimate, context)
  local line = { kind = "line", name = "estimate", style = 1, x = { 0 }, y = { 1 } }
  local band =
    { kind = "band", name = format.percent(estimate.confidence) .. " confidence", style = 1, x = {}, y = {}, y2 = {} }
  local steps, stride = estimate.steps, #estimate.steps // 2000 + 1
  for i = 1, #steps, stride do
    local step, following = steps[i], steps[i + stride]
    local to = following and following.time or estimate.data._summary.last
    tables.extend(line.x, { step.from or step.time, step.time })
    tables.extend(line.y, { line.y[#line.y], step.reliability })
    if step.lower then
      tables.extend(band.x, { step.time, to })
      tables.extend(band.y, { step.lower, step.lower })
      tables.extend(band.y2, { step.upper, step.upper })
    end
  end
  line.x[#line.x + 1], line.y[#line.y + 1] = estimate.data._summary.last, line.y[#line.y]
  return {
    title = estimate.data.in_intervals > 0 and "Turnbull's estimate" or "Kaplan-Meier estimate",
    series = { band, line },
    x = { label = blocks.timed("time", context), min = 0 },
    y = { label = "percent surviving", min = 0, max = 1.02, percent = true },
  }
end

return plots
