local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"

-- More paths than this would only blacken the plot, so an even selection of them is drawn.
local MOST_PATHS, MOST_POINTS, MOST_STYLES = 100, 3000, 5

local plots = {}

-- Units at one stress look alike, and only the first of them is named in the legend.
local function series_of(self, stride)
  local series, of_condition = {}, {}
  local is_styled = self._conditions[2] and #self._conditions <= MOST_STYLES
  for unit = 1, self.units, stride do
    local condition = is_styled and self._condition_of[unit] or 0
    local own = of_condition[condition]
    if self.is_repeated or not own then
      local name = is_styled and blocks.text_of(blocks.value(self._conditions[condition])) or "readings"
      own = curves.points(not own and name or nil, is_styled and condition + 2 or 0, {}, {})
      own.kind = self.is_repeated and "line" or "points"
      series[#series + 1], of_condition[condition] = own, own
    end
    local first, last = self._first_rows[unit], self._first_rows[unit + 1] - 1
    table.move(self._times, first, last, #own.x + 1, own.x)
    table.move(self._values, first, last, #own.y + 1, own.y)
  end
  return series
end

---@param self Measurements
---@param context ViewContext
---@return PlotDescription
function plots.paths(self, context)
  local stride = math.ceil(self.units / (self.is_repeated and MOST_PATHS or MOST_POINTS))
  return {
    title = "Measurements over time",
    x = { label = blocks.timed("time", context) },
    y = { label = self.source and self.source.value_title or "value" },
    series = series_of(self, stride),
    notes = { stride > 1 and format.say("One unit in %s is drawn", stride) or nil },
  }
end

return { measurements = plots }
