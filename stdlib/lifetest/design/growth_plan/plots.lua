local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local tables = require "lifetest.base.tables"

local law_plots = lazy.module "lifetest.fit.power_law.plots"

local POINTS = 100

-- The failures so far as cumulative MTBFs, their fitted curve, and the bounds at the present time.
local function data_series(plan)
  local found, series = plan.progress, {}
  series[1] = found.failures > 0 and law_plots.cumulative_mtbfs(plan.data, 3) or nil
  if not found.mtbf then return series end
  local function fitted(time) return found.mtbf * (time / found.time) ^ found.growth_rate end
  local bounds = format.fill("its %s bound to each side", format.percent(plan.confidence))
  return tables.extend(series, {
    curves.line("MTBF fitted to the data", 2, curves.grid(found.time / POINTS, found.time, POINTS), fitted),
    curves.points(bounds, 2, { found.time, found.time }, { found.lower, found.upper }),
  })
end

local function curve(plan, context)
  local last = math.max(plan.test_time, plan.progress and plan.progress.time or 0)
  local times = tables.extend({ 0, plan.initial_time * (1 - 1e-9) }, curves.grid(plan.initial_time, last, POINTS))
  local highest = math.max(plan:mtbf_at(last), plan.required_mtbf, plan.progress and plan.progress.mtbf or 0)
  return {
    title = "Planned growth",
    x = { label = blocks.timed("time on test", context), min = 0 },
    y = { label = blocks.timed("MTBF", context), min = 0, max = (plan.progress and 1.5 or 1.1) * highest },
    series = tables.extend({
      curves.segment("required MTBF", 0, 0, plan.required_mtbf, last, plan.required_mtbf),
      curves.line("planned MTBF", 1, times, function(time) return plan:mtbf_at(time) end),
    }, plan.progress and data_series(plan) or {}),
  }
end

local function operating(plan, context)
  return {
    title = "Chance of passing",
    x = {
      label = blocks.timed("true final MTBF", context),
      guides = { { at = plan.required_mtbf, label = "required" } },
    },
    y = { label = "chance", min = 0, max = 1.02, percent = true },
    series = {
      {
        kind = "line",
        style = 1,
        x = curves.column(plan.operating, "mtbf"),
        y = curves.column(plan.operating, "chance"),
      },
      curves.points("as planned", 2, { plan.final_mtbf }, { plan.chance }),
    },
  }
end

return { growth_plan = { curve = curve, operating = operating } }
