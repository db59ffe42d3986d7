-- The kinds of test that a comparison designs. Rows of equal cost keep this order.
local demonstration = require "lifetest.design.demonstration.kind"
local exact = require "lifetest.design.compare_plans.exact"
local scorecard = require "lifetest.design.scorecard.kind"
local simulated = require "lifetest.design.compare_plans.simulated"

---@class Kind
---@field name string as in a row's `kind`
---@field title string its name in reports
---@field design fun(request: Request): CostedDesign?, string? the cheapest design, or else why there is none
---@field instruction fun(row: lifetest.plan_option, context: ViewContext): string how to run the row's test

---@type Kind[]
return {
  simulated.kind("fixed", "fixed size"),
  simulated.kind("failure_terminated", "stopped at a failure"),
  simulated.kind("time_terminated", "stopped at a time"),
  simulated.kind("sequential", "one at a time"),
  simulated.kind("side_by_side", "side by side"),
  simulated.kind("fixed_duration", "fixed duration"),
  simulated.kind("batches", "in batches"),
  simulated.kind("withdrawn_at_age", "withdrawn at an age"),
  exact.kind(demonstration),
  exact.kind(scorecard),
}
