-- Helpers that make series.
local tables = require "lifetest.base.tables"

local curves = {}

--- `count` + 1 values from `from` to `to`, evenly spaced, or evenly in the logarithm.
---@param from number
---@param to number
---@param count integer
---@param is_log boolean?
---@return number[]
function curves.grid(from, to, count, is_log)
  local values = {}
  for i = 0, count do
    values[i + 1] = is_log and from * (to / from) ^ (i / count) or from + (to - from) * i / count
  end
  return values
end

--- A line through `value_at` each x. An x without a value is left out.
---@param name string?
---@param style integer
---@param xs number[]
---@param value_at fun(x: number): number?
---@return Series
function curves.line(name, style, xs, value_at)
  local series = { kind = "line", name = name, style = style, x = {}, y = {} }
  for _, x in ipairs(xs) do
    local y = value_at(x)
    if y then
      series.x[#series.x + 1], series.y[#series.y + 1] = x, y
    end
  end
  return series
end

---@param name string?
---@param style integer
---@param xs number[]
---@param ys number[]
---@return Series
function curves.points(name, style, xs, ys) return { kind = "points", name = name, style = style, x = xs, y = ys } end

---@param name string?
---@param style integer
---@param x_from number
---@param y_from number
---@param x_to number
---@param y_to number
---@return Series
function curves.segment(name, style, x_from, y_from, x_to, y_to)
  return { kind = "line", name = name, style = style, x = { x_from, x_to }, y = { y_from, y_to } }
end

--- The area from a line up or down to the edge of the plot.
---@param line Series
---@param edge number math.huge or -math.huge
---@return Series
function curves.beyond(line, edge)
  return tables.merge(line, { kind = "band", is_region = true, y2 = tables.map(line.y, function() return edge end) })
end

---@generic T
---@param rows table<string, T>[]
---@param field string
---@return T[]
function curves.column(rows, field)
  return tables.map(rows, function(row) return row[field] end)
end

return curves
