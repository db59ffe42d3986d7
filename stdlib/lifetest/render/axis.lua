-- An axis's range and round ticks.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

---@class Scale
---@field at fun(value: number): number from 0 to 1 inside the range
---@field ticks { at: number, label: string }[]

local axis = {}

-- By how much each deserves a tick where room is short.
local PERCENTS =
  { 50, 10, 1, 90, 99, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 99.9, 5, 20, 2, 70, 30, 0.5, 0.2, 0.05, 0.02, 95 }

local function transform_of(described)
  if described.scale == "log" then
    return function(x) return x > 0 and math.log(x, 10) or -math.huge end
  end
  if described.scale == "reciprocal" then
    return function(x) return -1 / (x + described.offset) end
  end
  if described.scale == "probability" then
    return function(p) return core.standard_quantile(described.family, p) end
  end
  return function(x) return x end
end

local function round_step(span, count, whole)
  local rough = math.max(span / count, whole and 1 or 0)
  local power = 10 ^ math.floor(math.log(rough, 10))
  for _, factor in ipairs { 1, 2, 5 } do
    if factor * power >= rough * 0.999 then return factor * power end
  end
  return 10 * power
end

local function even_values(low, high, count, whole)
  local values, step = {}, round_step(high - low, count, whole)
  for i = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) do
    values[#values + 1] = i * step + 0.0
  end
  return values
end

local function log_values(low, high, count)
  local decades, values = math.log(high, 10) - math.log(low, 10), {}
  if decades < 0.9 then return even_values(low, high, count) end
  local stride = math.ceil(decades / count)
  for _, factor in ipairs(decades * 3 <= count + 2 and { 1, 2, 5 } or decades * 2 <= count and { 1, 3 } or { 1 }) do
    for power = math.floor(math.log(low, 10) / stride) * stride, math.ceil(math.log(high, 10)), stride do
      values[#values + 1] = factor * 10.0 ^ power
    end
  end
  return values
end

-- One notation serves the whole axis.
local function needs_exponents(values)
  for _, value in ipairs(values) do
    if math.abs(value) >= 1e7 or value ~= 0 and math.abs(value) < 0.99e-4 then return true end
  end
  return false
end

local function tick_label(value, with_exponent)
  if value == 0 or not with_exponent then return format.figure(value, 10) end
  local digits, power = core.format(value, "e", 8):match("^(.-)%.?0*e(.*)$")
  return digits .. "e" .. math.tointeger(tonumber(power))
end

-- The range of the values, with some air and without ever being empty.
local function range_of(described, transform, lists)
  local low, high = math.huge, -math.huge
  for _, list in ipairs(lists) do
    for _, value in ipairs(list) do
      if transform(value) - transform(value) == 0 then
        low, high = math.min(low, value), math.max(high, value)
      end
    end
  end
  low, high = described.min or low, described.max or high
  if low > high then
    low, high = 0.1, 0.9
  end
  local margin = (described.scale or "linear") == "linear" and low == 0 and 1 or 0.1 * math.abs(low)
  if high - low <= 1e-12 * math.abs(high) then
    low, high = low - margin, high + margin
  end
  if described.scale == "probability" then high = math.min(high, 1 - 1e-9) end
  return low, high
end

---@param described Axis
---@param lists number[][] the values that it must show
---@param count integer about how many ticks there is room for
---@return Scale
function axis.scale(described, lists, count)
  local transform = transform_of(described)
  local low, high = range_of(described, transform, lists)
  local air = 0.04 * (transform(high) - transform(low))
  local from, to = transform(low) - (described.min and 0 or air), transform(high) + (described.max and 0 or air)
  local scale = { ticks = {}, at = function(value) return (transform(value) - from) / (to - from) end }
  local values
  if described.categories then
    values = tables.map(described.categories, function(_, i) return i end)
  elseif described.scale == "probability" then
    values = tables.map(PERCENTS, function(percent) return percent / 100 end)
  elseif described.scale == "log" then
    values = log_values(10 ^ from, 10 ^ to, count)
  else
    values = even_values(low - 0.04 * (high - low), high + 0.04 * (high - low), count, described.whole)
  end
  values = tables.map(values, function(value) return math.abs(scale.at(value) - 0.5) < 0.5 + 1e-9 and value or nil end)
  for _, value in ipairs(values) do
    local at, has_room = scale.at(value), true
    for _, tick in ipairs(described.categories and {} or scale.ticks) do
      has_room = has_room and math.abs(tick.at - at) > 0.55 / count
    end
    local is_percent = described.percent or described.scale == "probability"
    local label = described.categories and described.categories[value]
      or is_percent and format.number(100 * value, 8) .. "%"
      or tick_label(value, needs_exponents(values))
    scale.ticks[#scale.ticks + 1] = has_room and { at = at, label = format.plain(label) } or nil
  end
  tables.sort_by(scale.ticks, function(tick) return tick.at end)
  return scale
end

return axis
