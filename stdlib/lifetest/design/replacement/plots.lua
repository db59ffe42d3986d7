local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"

local POINTS = 150

local function cost(policy, context)
  local life, pays = policy.life, policy.age < math.huge
  local late = life:quantile(0.95 * life:cdf(math.huge))
  local last = pays and math.max(1.5 * policy.age, math.min(late, 6 * policy.age)) or late
  local function rate_at(age) return policy:cost_rate_at(age) end
  return {
    title = "Cost of replacing at each age",
    x = { label = blocks.timed("age at replacement", context), min = 0 },
    y = {
      label = "cost for each unit of time",
      min = 0,
      max = math.max(
        2 * policy.cost_rate,
        1.3 * rate_at(last),
        math.min(1.15 * policy.run_to_failure, 8 * policy.cost_rate)
      ),
    },
    series = {
      curves.segment("run to failure", 0, 0, policy.run_to_failure, last, policy.run_to_failure),
      curves.line("replace at that age", 1, curves.grid(last / POINTS, last, POINTS), rate_at),
      pays and curves.points("best age", 2, { policy.age }, { policy.cost_rate }) or nil,
    },
  }
end

return { replacement = { cost = cost } }
