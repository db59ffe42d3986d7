-- Chooses the analysis of a data file that does not hold lives. --set analysis=NAME chooses it outright, and so does a
-- flag that only its route has. Otherwise a route is asked only if reading the file as lives raised a doubt or failed.
local lazy = require "lifetest.base.lazy"
local parameters = require "lifetest.plan.parameters"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local warnings = require "lifetest.base.warnings"

--- What the module of a route gives.
---@class RouteModule
---@field recognises fun(path: string, as_lives: lifetest.examination): boolean
---@field write fun(path: string): string, string[] the plan, and the warnings that its report should have

---@class Route
---@field name string
---@field module string
---@field doubts string[] the codes of the doubts of read_data that hint at it
---@field flags string[] those that choose it

---@type Route[]
local ROUTES = {
  {
    name = "repairs",
    module = "lifetest.cli.repairs_plan",
    doubts = { "repeated_units", "repeated_measurements" },
    flags = { "system", "event", "repair", "cost", "grouped", "between", "ends", "stopped_at_repair" },
  },
  {
    name = "degradation",
    module = "lifetest.cli.measurements_plan",
    doubts = { "repeated_measurements", "scheduled_times" },
    flags = { "threshold", "value", "model", "path", "time_scale", "value_scale" },
  },
}

local routes = {}

--- The values of --set analysis.
routes.NAMES = tables.extend({ "lives" }, tables.map(ROUTES, function(route) return route.name end))

--- The route that the flags choose.
---@return RouteModule?
function routes.chosen()
  local settings = parameters.settings
  local name = settings.analysis
    and schema.value("--set", "analysis", types.choice(table.unpack(routes.NAMES)), settings.analysis)
  for _, route in ipairs(ROUTES) do
    local has_flag = tables.map(route.flags, function(flag) return settings[flag] end)[1]
    if route.name == name or not name and has_flag then return lazy.load(route.module) end
  end
  return nil
end

local function is_hinted(route, sample)
  return tables.map(route.doubts, function(code) return warnings.find(sample.warnings, code) end)[1] ~= nil
end

--- The route that recognises a file, unless the user has said that it holds lives.
---@param path string
---@param options Fields those of read_data
---@param sample LifeData? the file as lives, if it could be read so
---@return RouteModule?
function routes.recognising(path, options, sample)
  local examined
  for _, route in ipairs(parameters.settings.analysis and {} or ROUTES) do
    if not sample or is_hinted(route, sample) then
      examined = examined or subjects.entry("examine_data")(path, options)
      if lazy.load(route.module).recognises(path, examined) then return lazy.load(route.module) end
    end
  end
  return nil
end

return routes
