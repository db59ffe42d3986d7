local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local data_plots = require "lifetest.data.repairs.plots"
local format = require "lifetest.base.format"
local mcf = require "lifetest.fit.mcf"
local mcf_plots = require "lifetest.fit.mcf.plots"
local summaries = require "lifetest.fit.summaries"
local tables = require "lifetest.base.tables"

local plots = { power_law = {} }

local LINE_POINTS, BAND_POINTS = 100, 16
-- A band takes many intervals, so it uses the likelihood's. With many repairs Fisher's are the same to the eye.
local MANY_REPAIRS = 1000

local function observed(data) return mcf.mcf { data = data, of = "repairs" } end

local function band_of(law, name, ages, style)
  local confidence, method =
    summaries.wanted(law).confidence, law.data.repairs > MANY_REPAIRS and "fisher" or "likelihood"
  local bounds = tables.map(
    ages,
    function(age) return law:interval { of = name, age = age, confidence = confidence, method = method } end
  )
  return {
    kind = "band",
    name = format.fill("%s confidence (%s)", format.percent(confidence), method),
    style = style,
    smooth = "positive",
    x = ages,
    y = curves.column(bounds, "lower"),
    y2 = curves.column(bounds, "upper"),
  }
end

function plots.power_law.mcf(law, context)
  local function from_start(count)
    return tables.map(curves.grid(0.05, 1, count), function(root) return root * root * law.longest_time end)
  end
  return {
    title = "Mean cumulative function, and the power law",
    x = { label = blocks.timed("age", context), min = 0 },
    y = { label = "repairs for each system", min = 0 },
    series = {
      band_of(law, "repairs", from_start(BAND_POINTS), 1),
      curves.line("power law", 1, from_start(LINE_POINTS), function(age) return (age / law.scale) ^ law.shape end),
      (mcf_plots.series(observed(law.data), 2, "observed")),
    },
  }
end

--- The points of Duane's plot: at each repair, the age over the mean repairs so far.
---@param data RepairData
---@param style integer
---@return Series
function plots.cumulative_mtbfs(data, style)
  local steps = tables.map(observed(data).steps, function(step) return step.age > 0 and step or nil end)
  local mtbfs = tables.map(steps, function(step) return assert(step).age / assert(step).estimate end)
  return curves.points("observed cumulative MTBF", style, curves.column(steps, "age"), mtbfs)
end

function plots.power_law.duane(law, context)
  local points = plots.cumulative_mtbfs(law.data, 1)
  local ages = curves.grid(math.min(points.x[1], law.longest_time / 2), law.longest_time, BAND_POINTS, true)
  local function cumulative(age) return age / (age / law.scale) ^ law.shape end
  return {
    title = "Duane's plot",
    x = { label = blocks.timed("age", context), scale = "log" },
    y = { label = blocks.timed("MTBF", context), scale = "log" },
    series = {
      band_of(law, "mtbf", ages, 2),
      curves.line("MTBF at that age", 2, ages, function(age) return cumulative(age) / law.shape end),
      curves.line("cumulative MTBF", 1, ages, cumulative),
      points,
    },
  }
end

function plots.power_law.events(law, context) return data_plots.repair_data.events(law.data, context) end

return plots
