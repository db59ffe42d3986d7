-- What a plan's steps have found so far, for the later steps to use.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local lazy = require "lifetest.base.lazy"
local types = require "lifetest.base.types"

local data = lazy.module "lifetest.data"
local profile = lazy.module "lifetest.fit.accelerate.profile"
local relation = lazy.module "lifetest.fit.accelerate.relation"

local found = {}

--- The section `distribution`, if it is a life and not a family.
---@param plan Plan
---@return Distribution?
function found.known_life(plan)
  local given = plan._sections.distribution
  return types.class_of(given) and given --[[@as Distribution]] or nil
end

--- The life at use that the steps so far have found, and the result that it comes from.
---@param plan Plan
---@return Distribution?
---@return Fit|Acceleration|nil
function found.life(plan)
  local source = plan.results.accelerate or plan.results.fit or plan.results.degradation
  return source and (source._steady or source.life) or found.known_life(plan), source
end

--- The model that converts between use and the stresses of a section's `at`.
---@param plan Plan
---@param section string
---@return Acceleration
function found.model(plan, section)
  local model = plan.results.accelerate
    or errors.raise("%s.at needs the section acceleration, to relate those stresses to use", section)
  if model.ranges and section ~= "requirement" and section ~= "hypotheses" then
    errors.raise("%s.at needs one acceleration factor, and a coefficient is a range. Give it one value", section)
  end
  return model
end

--- Whether times are seen under a profile, so that no one factor converts them.
---@param plan Plan
---@return boolean
function found.is_under_profile(plan)
  local at = plan._observations.at
  return at ~= nil and (at[1] or at.profile) ~= nil
end

--- What multiplies an observed time to give one at use, at constant stresses.
---@param plan Plan
---@return number
function found.factor(plan)
  local at = plan._observations.at
  if not at or found.is_under_profile(plan) then return 1 end
  -- The step that designs the test has refused a law whose coefficient is a range.
  return found.model(plan, "observations"):factor(at) --[[@as number]]
end

local function clocks(plan)
  local related = found.model(plan, "observations")._relation
  local condition = profile.condition(related, "observations", "at", plan._observations.at)
  -- A repeating profile of use is treated as ageing at its constant mean rate, as it is in the hypotheses.
  local steady = related.use
    and related.use.repeats
    and {
      laws = { "log_linear" },
      reference = { 0 },
      terms = { { first = 1, coefficient = relation.shift(related, related.use) } },
    }
  local use = steady and relation.clock(steady, { 1 }) or relation.clock(related, related.use or related.reference)
  return relation.clock(related, condition), use, condition.ends
end

--- Converts an observed time to the equivalent time at use.
---@param plan Plan
---@param time number
---@return number
function found.at_use(plan, time)
  if not found.is_under_profile(plan) then return time * found.factor(plan) end
  local seen, use, ends = clocks(plan)
  if time > ends then errors.raise("the observation %s is after its profile ends at %s", time, ends) end
  return core.time_of_exposure(use, core.exposure(seen, time))
end

--- Converts a time at use to the time that would be observed on the test.
---@param plan Plan
---@param time number
---@return number
function found.as_seen(plan, time)
  if not found.is_under_profile(plan) then return time / found.factor(plan) end
  local seen, use = clocks(plan)
  return core.time_of_exposure(seen, core.exposure(use, time))
end

--- Units side by side under a profile, with their times at use.
---@param plan Plan
---@param sample LifeData
---@return LifeData
function found.data_at_use(plan, sample)
  local seen, use, ends = clocks(plan)
  if sample._summary.last > ends then
    errors.raise("observations.data has the time %s, after its profile ends at %s", sample._summary.last, ends)
  end
  local converted = data.from_handle(core.expose_data(seen, sample._handle, use), sample._stresses, sample)
  converted.warnings = sample.warnings
  return converted
end

return found
