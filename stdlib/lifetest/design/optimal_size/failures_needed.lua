-- How many of n units must fail, for a precision or for two risks. Each rule fills in a CostModel.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local precision = require "lifetest.design.precision_size"
local problem = require "lifetest.design.problem"
local rigs = require "lifetest.design.rig"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local failures_needed = {}

---@param model CostModel
---@param failures integer
function failures_needed.constant(model, failures)
  model.least = failures
  model.failures_for = function() return failures end
end

--- The fewest failures among n units whose expected information reaches the precision.
---@param model CostModel
---@param life Distribution
---@param fields lifetest.optimal_size.fields
function failures_needed.for_precision(model, life, fields)
  local units_needed, guess = precision.units_needed("optimal_size", life, fields), nil
  model.is_steady, model.least = false, math.max(2, math.ceil(units_needed(1)))
  if model.least > types.limits.failures then
    errors.fail(
      "too_large",
      "optimal_size: precision = %s takes %s failures, past the limit of %s",
      fields.precision,
      model.least,
      types.limits.failures
    )
  end
  function model.failures_for(n)
    local too_few, enough, step = 1, n, 1
    guess = math.max(2, math.min(guess or n, n - 1))
    while enough - too_few > 1 do
      local holds = units_needed(guess / n) <= n
      if holds then
        enough = guess
      else
        too_few = guess
      end
      step = math.max(1, math.min(2 * step, (enough - too_few) // 2))
      guess = holds and enough - step or too_few + step
    end
    guess = enough
    return enough
  end
end

--- The failures that hold two risks. For two Weibulls of one shape, the chi-square test gives them for any number of
--- units. For other lives they are simulated for each number of units.
---@param model CostModel
---@param fields lifetest.optimal_size.fields
function failures_needed.for_risks(model, fields)
  schema.need(
    "optimal_size",
    fields,
    { "h0", "h1", "producer_risk", "consumer_risk" },
    "to choose the failures from two hypotheses"
  )
  local hypotheses = problem.new("optimal_size", fields)
  local shape, scale = distribution.as_weibull(fields.h0 --[[@as Distribution]])
  local other_shape, other_scale = distribution.as_weibull(fields.h1 --[[@as Distribution]])
  if shape and shape == other_shape then
    local ratio = (scale / other_scale) ^ shape
    local risks = ratio > 1 and hypotheses or { producer = hypotheses.consumer, consumer = hypotheses.producer }
    failures_needed.constant(
      model,
      #problem.solved("optimal_size", core.design_time_plan(risks, "handbook", math.max(ratio, 1 / ratio))).accept
    )
    return
  end
  local study = rigs.study("optimal_size", fields)
  local fixed, known, guess = rigs.exact_fixed_test(study), {}, 8
  model.is_steady, model.least, model.growth = false, fixed.units, 1.1
  function model.failures_for(n)
    if n == fixed.units then return n end
    if not known[n] then
      local design = rigs.design(
        study,
        { stands = n, max_units = n, stop_failures = guess },
        { unknown = "failures", effort = "quick" }
      )
      guess = design and design.stop_failures or n
      known[n] = guess
    end
    return known[n]
  end
end

return failures_needed
