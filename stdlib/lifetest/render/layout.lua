-- Places a plot's series in the unit square, thinned to what can be seen.
local axis = require "lifetest.render.axis"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local GRID, FAR = 400, 20

local function placed(series, x_scale, y_scale)
  local points, taken, last = {}, {}, nil
  local function near(at) return math.max(-FAR, math.min(FAR, at)) end
  for i, x in ipairs(series.x) do
    local across, up = x_scale.at(x), y_scale.at(series.y[i])
    local other = series.y2 and y_scale.at(series.y2[i]) or 0
    if across == across and up == up and other == other then
      local point = { x = near(across), y = near(up), y2 = near(other) }
      local cell = math.floor(point.x * GRID) * 100000 + math.floor(point.y * GRID)
      local is_scattered = series.kind == "points" or series.kind == "marks"
      if is_scattered and not taken[cell] or not is_scattered and (cell ~= last or i == #series.x) then
        points[#points + 1] = point
      end
      taken[cell], last = true, cell
    end
  end
  return points
end

---@param plot Plot
---@param x_ticks integer
---@param y_ticks integer
---@return Scale x
---@return Scale y
---@return { kind: string, name: string?, style: integer, points: table<string, number>[] }[] series
return function(plot, x_ticks, y_ticks)
  local xs, ys = {}, {}
  for _, series in ipairs(plot.series) do
    -- A band may be far wider than the rest, so it does not set the range.
    if series.kind ~= "band" then
      xs[#xs + 1], ys[#ys + 1] = series.x, series.y
    end
  end
  local x_scale, y_scale = axis.scale(plot.x, xs, x_ticks), axis.scale(plot.y, ys, y_ticks)
  return x_scale,
    y_scale,
    tables.map(
      plot.series,
      function(series, i)
        return {
          kind = series.kind,
          name = series.name and format.plain(series.name),
          style = series.style or i,
          points = placed(series, x_scale, y_scale),
        }
      end
    )
end
