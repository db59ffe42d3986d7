-- Plots. Each is one description, made by a subject's plots.lua, which svg.lua and text_plot.lua both draw.
local core = require "lifetest.core"
local declared = require "lifetest.render.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local paths = require "lifetest.base.paths"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local svg = require "lifetest.render.svg"
local tables = require "lifetest.base.tables"
local text_plot = require "lifetest.render.text_plot"

---@class Axis
---@field label string
---@field scale "linear"|"log"|"probability"|"reciprocal"|nil
---@field family string? of probability paper
---@field offset number? added to a reciprocal scale's values, to make them absolute temperatures
---@field min number?
---@field max number?
---@field whole boolean? ticks at whole numbers only
---@field percent boolean?
---@field guides { at: number, label: string }[]? lines across the plot
---@field categories string[]? the names at 1, 2, ...

---@class Series
---@field kind "line"|"points"|"marks"|"band"|"bars" marks are short upright strokes
---@field name string? for the legend
---@field style integer? series of one style look alike; 0 is a neutral grey
---@field x number[]
---@field y number[]
---@field y2 number[]? a band's other edge
---@field smooth "probability"|"positive"|nil the band samples smooth curves of such values, and is drawn as curves
---@field is_region boolean? the band shades one side of a line, and shows no bounds

---@class PlotDescription
---@field title string
---@field x Axis
---@field y Axis
---@field series Series[]
---@field notes string[]? the lines of a box in a corner

---@class Plot: PlotDescription, lifetest.plot

local plot, methods = {}, {}

function methods:svg() return svg.draw(self) end

function methods:text(given)
  local size = schema.check(declared["plot:text"], given or {})
  return text_plot.draw(self, size.width, size.height)
end

--- Refuses a file's name whose ending promises another format than SVG.
---@param who string
---@param path string
function plot.check_file_name(who, path)
  local stem, ending = path:match("^(.*[^/\\])%.(%a%w*)$")
  if not ending or format.lower(ending) == "svg" then return end
  errors.raise(
    "%s: a plot is saved as SVG, not as .%s, so name the file %s. Word, PowerPoint and Excel insert an SVG file as a "
      .. "picture, and can then save that as a PNG. A browser shows it too",
    who,
    ending,
    errors.show(stem .. ".svg")
  )
end

function methods:save(path)
  plot.check_file_name("save", schema.argument(declared["plot:save"], path))
  path = paths.resolve(path)
  local done, reason = core.write_file(path, methods.svg(self))
  if not done then errors.fail("write_failed", "save: %s: %s", path, reason) end
end

local Plot = result.class(declared.classes.plot, methods)
Plot.__tostring = methods.text

---@param description PlotDescription
---@return Plot
function plot.new(description) return result.new(Plot, description) end

---@param value Result
---@param kind string one that its class declares
---@param context ViewContext
---@return Plot? plot
---@return string? reason why this result has none
function plot.try(value, kind, context)
  local declaration = getmetatable(value).declaration
  local description, reason = subjects.part(declaration.subject, "plots")[declaration.class][kind](value, context)
  return description and result.new(Plot, description), reason
end

---@param given lifetest.result.plot.fields|string|nil
---@return lifetest.result.plot.fields
function plot.check(given)
  return schema.check(declared["result:plot"], type(given) == "string" and { kind = given } or given or {}, "plot")
end

---@param value Result
---@param given lifetest.result.plot.fields|string|nil
---@return Plot
function plot.of(value, given)
  local fields = plot.check(given)
  local declaration = getmetatable(value).declaration
  local kinds, reason = declaration.plots or errors.raise("plot: %s has no plot", declaration.noun), nil
  if fields.kind and not tables.index_of(kinds, fields.kind) then
    errors.raise("plot: the plots of %s are %s, not %s", declaration.noun, format.list(kinds), errors.show(fields.kind))
  end
  for _, kind in ipairs(fields.kind and { fields.kind } or kinds) do
    local drawn
    drawn, reason = plot.try(value, kind, { time_unit = fields.time_unit, stress = fields.stress })
    if drawn then return drawn end
  end
  return errors.raise("plot: %s", reason)
end

return plot
