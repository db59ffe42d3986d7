local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local over_time = require "lifetest.design.sequential.over_time"

local function failures_plot(run, context)
  local allowed, last = run.design.allowed_failures, math.max(run.time, run.design.test_time)
  return {
    title = "Demonstration test",
    x = { label = blocks.timed("time", context), min = 0 },
    y = { label = "failures", whole = true, min = -0.2, max = math.max(run.failures, allowed + 1) + 0.5 },
    series = {
      curves.segment("reject", 2, 0, allowed + 1, last, allowed + 1),
      {
        kind = "line",
        name = "so far",
        style = 1,
        x = curves.column(run.path, "time"),
        y = curves.column(run.path, "failures"),
      },
    },
  }
end

local function progress(run, context)
  return run.log_ratio and over_time(run.path, context) or failures_plot(run, context)
end

return { test_run = { progress = progress } }
