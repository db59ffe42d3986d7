-- Several plots on one pair of axes. Each takes one style, so that the eye tells them apart.
local blocks = require "lifetest.render.blocks"
local declared = require "lifetest.render.fields"
local errors = require "lifetest.base.errors"
local plot = require "lifetest.render.plot"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local RESULT = types.new("a result or a plot", "table", types.class_of)

local function shared_kind(items)
  local kinds
  for _, item in ipairs(items) do
    local own = types.class_of(item) ~= "plot"
      and (getmetatable(item).declaration.plots or errors.raise("overlay: %s has no plot", errors.show(item)))
    kinds = own and tables.map(kinds or own, function(kind) return tables.index_of(own, kind) and kind end) or kinds
  end
  return kinds and (kinds[1] or errors.raise("overlay: these results have no kind of plot in common"))
end

-- The axis that covers all the plots. An end is fixed only if every plot fixes it.
local function joined_axis(plots, name)
  local axis = tables.merge(plots[1][name])
  for i, each in ipairs(plots) do
    local own = each[name]
    if own.categories or own.label:match("^[^(]*[^ (]") ~= axis.label:match("^[^(]*[^ (]") then
      errors.raise(
        "overlay: plot %s has %s on an axis where the first has %s",
        i,
        errors.show(own.label),
        errors.show(axis.label)
      )
    end
    axis.min, axis.max =
      axis.min and own.min and math.min(axis.min, own.min), axis.max and own.max and math.max(axis.max, own.max)
  end
  return axis
end

-- Gives a plot's series styles of their own. A plot of one life gets one name, and a plot of several keeps theirs.
local function restyled(drawn, name, last_style)
  local styles, count = {}, 0
  for _, series in ipairs(drawn.series) do
    local own = series.style or 1
    if own > 0 and not styles[own] then
      count, styles[own] = count + 1, last_style + count + 1
    end
  end
  return tables.map(drawn.series, function(series)
    local is_whole = count == 1 and series.style ~= 0 and series.kind ~= "band"
    return tables.merge(series, {
      name = is_whole and name or series.name and name .. ": " .. series.name,
      style = styles[series.style or 1] or series.kind == "marks" and last_style + 1 or 0,
    })
  end),
    last_style + count
end

---@param given lifetest.overlay.fields
---@return Plot
return function(given)
  local named = tables.merge(schema.value("overlay", "its argument", types.table("a list of results"), given))
  local items = tables.map(given, function(item, i) return schema.value("overlay", "item " .. i, RESULT, item) end)
  table.move({}, 1, #items, 1, named)
  local fields = schema.check(declared.overlay, named)
  if not items[1] then errors.raise("overlay: there is nothing to draw") end
  if fields.names and #fields.names ~= #items then
    errors.raise("overlay: names must have one for each of the %s items", #items)
  end
  local kind, series, last_style = fields.kind or shared_kind(items), {}, 0
  local plots = tables.map(
    items,
    function(item)
      return types.class_of(item) == "plot" and item or item:plot { kind = kind, time_unit = fields.time_unit }
    end
  )
  for i, drawn in ipairs(plots) do
    local life = types.class_of(items[i]) == "distribution" and items[i] or rawget(items[i], "life")
    local own
    own, last_style =
      restyled(drawn, fields.names and fields.names[i] or life and blocks.value(life) or tostring(i), last_style)
    tables.extend(series, own)
  end
  return plot.new {
    title = fields.title or plots[1].title:match("^[^:]*"),
    x = joined_axis(plots, "x"),
    y = joined_axis(plots, "y"),
    series = series,
  }
end
