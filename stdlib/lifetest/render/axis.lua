-- Chooses the range of an axis, and round values for its ticks.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

---@class Scale
---@field at fun(value: number): number a value's place, which is from 0 to 1 inside the range
---@field ticks { at: number, label: string }[]

local axis = {}

-- An end of the axis that the plot leaves open lies this share of the range beyond the last value.
local MARGIN, FEWEST_TICKS = 0.04, 4

-- The ticks of probability paper. Where room is short, the earlier ones are kept.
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
  local factors = decades * 6 <= count and { 1, 2, 5, 3, 7, 1.5 }
    or decades * 3 <= count + 2 and { 1, 2, 5 }
    or decades * 2 <= count and { 1, 3 }
    or { 1 }
  for _, factor in ipairs(factors) do
    for power = math.floor(math.log(low, 10) / stride) * stride, math.ceil(math.log(high, 10)), stride do
      values[#values + 1] = factor * 10.0 ^ power
    end
  end
  return values
end

-- If one tick needs an exponent, all the ticks of the axis get one.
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

local function extremes(lists, transform, low, high)
  for _, list in ipairs(lists) do
    for _, value in ipairs(list) do
      if transform(value) - transform(value) == 0 then
        low, high = math.min(low, value), math.max(high, value)
      end
    end
  end
  return low, high
end

-- Widens a range to take in those further values that lie within half its length of it.
local function widened(lists, transform, low, high)
  local from, to = transform(low), transform(high)
  local function is_close(value) return math.abs(transform(value) - (from + to) / 2) <= to - from end
  local close = tables.map(lists, function(list)
    return tables.map(list, function(value) return is_close(value) and value or nil end)
  end)
  return extremes(close, transform, low, high)
end

-- The range that the axis must cover. It is never empty.
local function range_of(described, transform, values)
  local low, high = extremes(values.shown, transform, math.huge, -math.huge)
  if low < high then
    low, high = widened(values.welcome, transform, described.min or low, described.max or high)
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

-- Lists the values that could have a tick, in order of preference.
local function candidates(described, range, count)
  if described.scale == "probability" then
    return tables.map(PERCENTS, function(percent) return percent / 100 end)
  end
  if described.scale == "log" then return log_values(10 ^ range.from, 10 ^ range.to, count) end
  local margin = MARGIN * (range.high - range.low)
  return even_values(range.low - margin, range.high + margin, count, described.whole)
end

-- Gives each value a tick if there is room beside the earlier ones. Also says whether a label was in the way.
local function ticks_at(values, described, at, count, share_needed)
  values = tables.map(values, function(value) return math.abs(at(value) - 0.5) < 0.5 + 1e-9 and value or nil end)
  local is_percent, with_exponent = described.percent or described.scale == "probability", needs_exponents(values)
  local ticks, is_crowded = {}, false
  for _, value in ipairs(values) do
    local label = is_percent and format.number(100 * value, 8) .. "%" or tick_label(value, with_exponent)
    local has_room = true
    for _, tick in ipairs(ticks) do
      local distance = math.abs(tick.at - at(value))
      local touches = distance < (share_needed(label) + share_needed(tick.label)) / 2
      has_room, is_crowded = has_room and not touches and distance > 0.55 / count, is_crowded or touches
    end
    ticks[#ticks + 1] = has_room and { at = at(value), label = label } or nil
  end
  return tables.sort_by(ticks, function(tick) return tick.at end), is_crowded
end

---@param described Axis
---@param values { shown: number[][], welcome: number[][] } those that it must show, and those that it shows if close
---@param count integer about how many ticks there is room for
---@param share_needed (fun(label: string): number)? how much of the axis a tick's label takes
---@return Scale
function axis.scale(described, values, count, share_needed)
  local transform = transform_of(described)
  local low, high = range_of(described, transform, values)
  local margin = MARGIN * (transform(high) - transform(low))
  local from = transform(low) - (described.min and 0 or margin)
  local to = transform(high) + (described.max and 0 or margin)
  local function at(value) return (transform(value) - from) / (to - from) end
  if described.categories then
    local named = tables.map(
      described.categories,
      function(name, i) return { at = at(i), label = format.plain(name) } end
    )
    return { at = at, ticks = named }
  end
  -- Where labels would touch, a coarser step reads better than a fine one with gaps.
  local range, ticks = { low = low, high = high, from = from, to = to }, {}
  for fewer = count, math.min(count, FEWEST_TICKS), -1 do
    local is_crowded
    ticks, is_crowded =
      ticks_at(candidates(described, range, fewer), described, at, count, share_needed or function() return 0 end)
    if not is_crowded then break end
  end
  return { at = at, ticks = ticks }
end

return axis
