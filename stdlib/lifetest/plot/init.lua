-- Plots. Each is one description, made in of/, which svg.lua and text.lua both draw.
local core = require "lifetest.core"
local declared = require "lifetest.fields.plan"
local errors = require "lifetest.errors"
local format = require "lifetest.format"
local paths = require "lifetest.paths"
local result = require "lifetest.result"
local schema = require "lifetest.schema"
local tables = require "lifetest.tables"

---@class Axis
---@field label string
---@field scale "linear"|"log"|"probability"|"reciprocal"|nil
---@field family string? of probability paper
---@field offset number? that makes a reciprocal scale's values absolute
---@field min number?
---@field max number?
---@field whole boolean? ticks at whole numbers only
---@field percent boolean?
---@field categories string[]? the names at 1, 2, ...

---@class Series
---@field kind "line"|"points"|"band"|"bars"
---@field name string? for the legend
---@field style integer? series of one style look alike; 0 is a neutral grey
---@field x number[]
---@field y number[]
---@field y2 number[]? a band's other edge

---@class Plot: Result
---@field title string
---@field x Axis
---@field y Axis
---@field series Series[]

local plot, methods = {}, {}

function methods:svg() return require("lifetest.plot.svg").draw(self) end

function methods:text(given)
  local size = schema.check(declared["plot:text"], given or {})
  return require("lifetest.plot.text").draw(self, size.width, size.height)
end

function methods:save(path)
  path = paths.resolve(schema.argument(declared["plot:save"], path))
  local done, reason = core.write_file(path, methods.svg(self))
  if not done then errors.raise("save: %s: %s", path, reason) end
end

local Plot = result.class(declared.classes.plot, methods)
Plot.__tostring = methods.text

---@param value Result
---@param kind string one that its class declares
---@param context { time_unit: string? }
---@return Plot? plot
---@return string? reason why this result has none
function plot.try(value, kind, context)
  local declaration = getmetatable(value).declaration
  local description, reason =
    require("lifetest.plot.of." .. declaration.subject)[declaration.class][kind](value, context)
  return description and result.new(Plot, description), reason
end

-- A plan's plots are those of its latest result that has any.
local function source_of(value, kind, fields)
  if getmetatable(value).class_name ~= "plan" then return value end
  fields.time_unit = fields.time_unit or value._sections.time_unit
  local latest
  for _, name in ipairs(value._steps) do
    local outcome = value.results[name]
    if outcome and (not latest or not kind or tables.index_of(getmetatable(outcome).declaration.plots, kind)) then
      latest = outcome
    end
  end
  return latest or errors.raise("plot: no step of the plan has run yet")
end

---@param value Result
---@param given table|string|nil
---@return Plot
function plot.of(value, given)
  local fields =
    schema.check(declared["result:plot"], type(given) == "string" and { kind = given } or given or {}, "plot")
  value = source_of(value, fields.kind, fields)
  local declaration = getmetatable(value).declaration
  local kinds, reason = declaration.plots or errors.raise("plot: %s has no plot", declaration.noun), nil
  if fields.kind and not tables.index_of(kinds, fields.kind) then
    errors.raise("plot: the plots of %s are %s, not %s", declaration.noun, format.list(kinds), errors.show(fields.kind))
  end
  for _, kind in ipairs(fields.kind and { fields.kind } or kinds) do
    local made
    made, reason = plot.try(value, kind, fields)
    if made then return made end
  end
  errors.raise("plot: %s", reason)
end

return plot
