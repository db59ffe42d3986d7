local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local MOST_SYSTEMS, MOST_POINTS = 60, 3000

-- A line for each system, with a point at each repair. Of many systems, evenly spaced ones are drawn.
---@param data RepairData
---@param context ViewContext
---@return PlotDescription
local function events(data, context)
  local histories, stride = data._histories, (data.systems - 1) // MOST_SYSTEMS + 1
  local series, place_of, names = {}, {}, {}
  for system = 1, data.systems, stride do
    names[#names + 1] = histories.names[system]
    place_of[system] = #names
    series[#names] = curves.segment(system == 1 and "watched" or nil, 0, 0, #names, histories.ends[system], #names)
  end
  local rows = tables.map(
    histories.systems,
    function(system, i) return place_of[system] and (not histories.counts or histories.counts[i] > 0) and i or nil end
  )
  local points = curves.points(data.grouped and "end of an interval with repairs" or "repair", 1, {}, {})
  local row_stride = #rows // MOST_POINTS + 1
  for i = 1, #rows, row_stride do
    points.x[#points.x + 1], points.y[#points.y + 1] = histories.ages[rows[i]], place_of[histories.systems[rows[i]]]
  end
  return {
    title = "Repairs of each system"
      .. (stride > 1 and format.say(" (%s of %s systems)", #names, data.systems) or "")
      .. (row_stride > 1 and format.say(" (one repair in %s)", row_stride) or ""),
    x = { label = blocks.timed("age", context), min = 0 },
    y = { label = "system", min = 0.3, max = #names + 0.7, whole = true, categories = #names <= 15 and names or nil },
    series = tables.extend(series, { points }),
  }
end

return { repair_data = { events = events } }
