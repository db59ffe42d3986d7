local blocks = require "lifetest.render.blocks"
local data_views = require "lifetest.data.repairs.view"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = {}

local function figure(value) return format.figure(value, 3) end

local function amount(curve, value)
  return curve.of == "cost" and "repairs that cost " .. figure(value) or figure(value) .. " repairs"
end

local function bounds_words(curve, point)
  local confidence = format.percent(curve.confidence)
  return point.upper
      and format.say(" (%s to %s with %s confidence)", figure(point.lower), figure(point.upper), confidence)
    or ""
end

local function comparison_words(curve, comparison)
  local group, against = format.plain(comparison.group), format.plain(comparison.against)
  if not comparison.p_value then return format.say("The data allow no test of %s against %s.", group, against) end
  local p_value = format.figure(comparison.p_value, 2)
  if comparison.p_value >= 1 - curve.confidence then
    return format.say("The data show no clear difference between %s and %s (p = %s).", group, against, p_value)
  end
  local words = curve.of == "cost" and { "costs more in repairs", "costs less in repairs" }
    or { "needs more repairs", "needs fewer repairs" }
  return format.say(
    "The group %s %s than %s (p = %s).",
    group,
    words[comparison.statistic > 0 and 1 or 2],
    against,
    p_value
  )
end

--- The function at the last age of the report that a fair share of the systems reach, and how two groups compare.
---@param curve Mcf
---@param context ViewContext
---@return string
function views.headline(curve, context)
  local point = curve.rows[1]
  for _, row in ipairs(curve.rows) do
    point = 4 * row.systems >= curve.data.systems and row or point
  end
  local sentences = {
    point and format.say(
      "By the age of %s, %s has had %s%s%s.",
      blocks.text_of(blocks.time(point.age, context)),
      curve.data.systems > 1 and "a system" or "the system",
      amount(curve, point.estimate),
      curve.data.systems > 1 and " on average" or "",
      bounds_words(curve, point)
    ),
  }
  sentences[#sentences + 1] = #curve.comparisons == 1 and comparison_words(curve, curve.comparisons[1]) or nil
  return table.concat(sentences, " ")
end

local function cells_of(point)
  local function cell(value) return blocks.rounded(value, 4) or "" end
  return {
    point.age,
    point.systems,
    cell(point.estimate),
    cell(point.standard_error),
    cell(point.lower),
    cell(point.upper),
  }
end

local function table_of(curve, whose, context)
  local has_bounds = curve.data.systems > 1
  local columns = { blocks.timed("age", context), "systems", "estimate" }
  return {
    title = format.say(
      "Mean cumulative %s%s%s",
      curve.of,
      whose,
      has_bounds and format.say(", with %s two-sided bounds", format.percent(curve.confidence)) or ""
    ),
    columns = tables.extend(columns, has_bounds and { "standard error", "lower", "upper" } or {}),
    rows = tables.map(curve.rows, function(point) return table.move(cells_of(point), 1, #columns, 1, {}) end),
  }
end

local function comparison_table(curve, context)
  return {
    title = format.say(
      "Each group less %s, at the last age that a quarter of each reach",
      curve.comparisons[1].against
    ),
    columns = { "group", blocks.timed("age", context), "difference", "lower", "upper", "p-value over all ages" },
    rows = tables.map(curve.comparisons, function(each)
      local cells = cells_of(each.difference)
      return { each.group, cells[1], cells[3], cells[5], cells[6], blocks.rounded(each.p_value, 2) or "" }
    end),
  }
end

---@param curve Mcf
---@param context ViewContext
---@return Block[]
function views.mcf(curve, context)
  local list = context.in_plan and {}
    or {
      { text = views.headline(curve, context) },
      blocks.facts { { "data", data_views.summary(curve.data, context) } },
    }
  list[#list + 1] = table_of(curve, curve.groups and " of all systems" or "", context)
  for _, name in ipairs(curve.groups and curve.data.groups or {}) do
    list[#list + 1] = table_of(curve.groups[name], " of " .. name, context)
  end
  list[#list + 1] = curve.comparisons[1] and comparison_table(curve, context)
  return list
end

return views
