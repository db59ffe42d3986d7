-- What a plan's steps have found so far, for the later steps to use.
local errors = require "lifetest.base.errors"
local types = require "lifetest.base.types"

local found = {}

--- The section `distribution`, if it is a life and not a family.
---@param plan Plan
---@return Distribution?
function found.known_life(plan)
  return types.class_of(plan._sections.distribution) and plan._sections.distribution or nil
end

--- The life at use that the steps so far have found, and the result that it comes from.
---@param plan Plan
---@return Distribution?
---@return Fit|Acceleration|nil
function found.life(plan)
  local source = plan.results.accelerate or plan.results.fit
  return source and source.life or found.known_life(plan), source
end

--- The model that converts between use and the stresses of a section's `at`.
---@param plan Plan
---@param section string
---@return Acceleration
function found.model(plan, section)
  return plan.results.accelerate
    or errors.raise("%s.at needs the section acceleration, to relate those stresses to use", section)
end

--- What multiplies an observed time to give one at use.
---@param plan Plan
---@return number
function found.factor(plan)
  local at = plan._observations.at
  return at and found.model(plan, "observations"):factor(at) or 1
end

return found
