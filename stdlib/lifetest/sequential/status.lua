-- The verdict on units that run side by side.
local data = require "lifetest.data"
local declared = require "lifetest.sequential.fields"
local errors = require "lifetest.base.errors"
local result = require "lifetest.base.result"

local Status = result.class(declared.classes.status)

local status = {}

---@param standing Standing
---@param sample LifeData
---@param bounds string which they are
---@return lifetest.status
function status.new(standing, sample, bounds)
  if standing.decision == "impossible" then
    errors.raise("status: the data are impossible under both hypotheses, as a failure before both minimum lives is")
  end
  local verdict = result.new(Status, {
    log_ratio = standing.log_ratio,
    accept_bound = standing.accept,
    reject_bound = standing.reject,
    bounds = bounds,
    data = sample,
    decision = standing.decision,
    time_to_accept = standing.decision ~= "reject" and standing.time_to_accept or nil,
  })
  data.inherit_warnings(verdict, sample)
  return verdict
end

--- For a test of complete lives.
---@param test SequentialTest
---@param sample LifeData
---@param factor number? converts the data's times to those of the hypotheses
---@return lifetest.status
function status.of_test(test, sample, factor)
  local standing = test._kind.standing_of(test, sample, factor or 1)
  standing.time_to_accept = standing.time_to_accept / (factor or 1)
  local verdict = status.new(standing, sample, test.bounds == "wald" and "wald" or "ville")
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
