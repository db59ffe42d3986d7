-- Plots of a design's figures over the lives of two sets.
local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local tables = require "lifetest.base.tables"

local plots = {}

local SIDES = { h0 = { "good product (h0)", 1 }, h1 = { "bad product (h1)", 2 } }

local function spread_of(life) return life._spread or 1 end

-- The points are joined only if each has an x of its own.
local function series_of(rows, side, field)
  ---@type { x: number }[]
  local own = tables.map(rows, function(row) return row.side == side and row or nil end)
  tables.sort_by(own, function(row) return row.x end)
  local xs, ys = curves.column(own, "x"), curves.column(own, field)
  local points, is_single = curves.points(SIDES[side][1], SIDES[side][2], xs, ys), true
  for i = 2, #xs do
    is_single = is_single and xs[i] > xs[i - 1]
  end
  return { points, is_single and tables.merge(points, { kind = "line" }) or nil }
end

-- Gives each life its x value, and returns the axis too. The x is the shape, or the median life if the lives differ in
-- family or all have one shape.
local function positioned(lives, context)
  local first, is_one_family, varies = lives[1].life, true, false
  for _, row in ipairs(lives) do
    is_one_family = is_one_family and row.life.family == first.family
    varies = varies or row.side == lives[1].side and spread_of(row.life) ~= spread_of(first)
  end
  local is_by_shape = is_one_family and varies and not first._family.is_compound
  return tables.map(
    lives,
    function(row) return tables.merge(row, { x = is_by_shape and spread_of(row.life) or row.life.median }) end
  ),
    { label = is_by_shape and "true " .. first._family.spread.name or blocks.timed("true median life", context) }
end

local function across(rows, name, level)
  local xs = curves.column(rows, "x")
  return curves.segment(name, 0, math.min(table.unpack(xs)), level, math.max(table.unpack(xs)), level)
end

--- Plots the risk of the wrong verdict at each life of the two sets.
---@param lives { life: Distribution, side: string, risk: number, units: number }[]
---@param stated { producer: number, consumer: number }
---@param context ViewContext
---@return PlotDescription
function plots.risks(lives, stated, context)
  local rows, x = positioned(lives, context)
  local series = tables.extend(series_of(rows, "h0", "risk"), series_of(rows, "h1", "risk"))
  return {
    title = "Risk of the wrong verdict",
    x = x,
    y = { label = "risk", percent = true, min = 0, max = 1.25 * math.max(stated.producer, stated.consumer) },
    series = tables.extend(
      series,
      { across(rows, "stated risks", stated.producer), across(rows, "stated risks", stated.consumer) }
    ),
  }
end

---@param lives { life: Distribution, side: string, risk: number, units: number }[]
---@param fixed_units integer?
---@param context ViewContext
---@return PlotDescription
function plots.size(lives, fixed_units, context)
  local rows, x = positioned(lives, context)
  local series = tables.extend(series_of(rows, "h0", "units"), series_of(rows, "h1", "units"))
  series[#series + 1] = fixed_units and across(rows, "best fixed test", fixed_units)
  return { title = "Expected size", x = x, y = { label = "expected units", min = 0 }, series = series }
end

return plots
