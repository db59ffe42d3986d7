-- The verdict on units that run side by side.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.sequential.fields"
local errors = require "lifetest.base.errors"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"

local Status = result.class(declared.classes.status)

local status = {}

---@param hypotheses Problem
---@param sample LifeData
---@param bounds { name: string, accept: number, reject: number, is_early: boolean? } `is_early` holds the verdict back
---@param factor number? converts the data's times to those of the hypotheses
---@return lifetest.status
function status.judge(hypotheses, sample, bounds, factor)
  factor = factor or 1
  local log_ratio = core.data_ratio(hypotheses, sample._handle, factor)
  if log_ratio ~= log_ratio then
    errors.raise("status: the data are impossible under both hypotheses, as a failure before both minimum lives is")
  end
  local verdict = result.new(Status, {
    log_ratio = log_ratio,
    accept_bound = bounds.accept,
    reject_bound = bounds.reject,
    bounds = bounds.name,
    data = sample,
    decision = bounds.is_early and "continue" or core.decide(bounds, log_ratio),
  })
  if verdict.decision ~= "reject" and not bounds.is_early then
    verdict.time_to_accept = errors.solved(
      "status",
      core.time_to_accept(hypotheses, sample._handle, factor, bounds.accept)
    ) / factor
  end
  data.inherit_warnings(verdict, sample)
  return verdict
end

--- For a test of complete lives. Exact bounds count on the overshoot of one life after another, which units side by
--- side do not have. By Ville's inequality the ratio reaches 1 / producer under h0, or consumer under h1, no more often
--- than that.
---@param test SequentialTest
---@param sample LifeData
---@param factor number?
---@return lifetest.status
function status.of_test(test, sample, factor)
  local hypotheses = test._problem
  local bounds = { name = "ville", accept = math.log(hypotheses.consumer), reject = -math.log(hypotheses.producer) }
  if test.bounds == "wald" then bounds = tables.merge(core.wald_bounds(hypotheses), { name = "wald" }) end
  local verdict = status.judge(hypotheses, sample, bounds, factor)
  if verdict.decision == "continue" and test.max_units and sample.units >= test.max_units then
    result.warn(
      verdict,
      "max_units = %s applies to complete lives taken one at a time. It forces no decision on units side by side.",
      test.max_units
    )
  end
  return verdict
end

return status
