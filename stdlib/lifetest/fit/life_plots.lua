-- The plots of a fitted life over time, with their bands.
local bands = require "lifetest.fit.band"
local tables = require "lifetest.base.tables"
local of_life = require("lifetest.life.distribution.plots").distribution

local plots = {}

local function with_band(description, band)
  description.series[1].name = band and "estimate"
  description.series[2] = band
  return description
end

function plots.density(fitted, context) return of_life.density(fitted.life, context, fitted.longest_time) end

function plots.reliability(fitted, context)
  local description = of_life.reliability(fitted.life, context, fitted.longest_time)
  local times = description.series[1].x
  return with_band(description, bands.reliability(fitted, 1, times[1], times[#times]))
end

function plots.hazard(fitted, context)
  local description = of_life.hazard(fitted.life, context, fitted.longest_time)
  local times = tables.map(description.series[1].x, function(time, i) return i % 5 == 1 and time or nil end)
  return with_band(description, bands.hazard(fitted, 1, times))
end

return plots
