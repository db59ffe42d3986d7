-- A plan's observations: complete lives one at a time, or units side by side in one step.
local data = require "lifetest.data"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local found = require "lifetest.plan.found"
local lazy = require "lifetest.base.lazy"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local overall = lazy.module "lifetest.design.rig.overall"
local progress = lazy.module "lifetest.design.sequential.progress"
local status = lazy.module "lifetest.design.sequential.status"

---@class Observations
---@field times number[] the times as they were observed, before any conversion to use
---@field data LifeData?
---@field at Stresses?
---@field listed_from LifeData? the data whose failures gave those times

local observations = {}

local FIELDS = { fields = { { "at", types.stresses }, { "data", types.data }, { "times", types.times } } }

---@param who string
---@param given LifeData|Observations|number[]|nil
---@return Observations
function observations.check(who, given)
  local named, times = {}, {}
  for key, value in pairs(types.class_of(given) and { data = given } or given or {}) do
    (math.type(key) == "integer" and times or named)[key] = value
  end
  if types.class_of(named.times) == "life_data" then
    errors.raise("%s: observations.times takes a list. For complete lives from a file, give its .failures", who)
  end
  local checked = schema.check(FIELDS, named, who .. ": observations")
  local listed_from = data.origin[named.times or given or {}]
  if listed_from then data.check_from_new(who, listed_from) end
  if listed_from and listed_from.units > #listed_from.failures then
    errors.raise(
      "%s: observations are the failures of data that have censored units too, "
        .. "and leaving those out would bias the test. "
        .. "Give observations = { data = ... }",
      who
    )
  end
  times = schema.value(who, "observations", types.times, times)
  schema.one_of(
    who .. ": observations",
    { data = checked.data, times = checked.times, ["a list of times"] = times[1] },
    { "a list of times", "times", "data" },
    true
  )
  return { times = checked.times or times, data = checked.data, at = checked.at, listed_from = listed_from }
end

--- A log holds what earlier runs of the plan observed, so those are checked against the list and not observed again.
---@param plan Plan
---@param test SequentialTest just designed
function observations.check_resumed(plan, test)
  for n, time in ipairs(plan._observations.times) do
    if test.steps[n] and math.abs(test.steps[n].time / found.at_use(plan, time) - 1) > 1e-6 then
      test:close()
      errors.raise(
        "observations[%s] is %s at use, but the log %s has %s. Correct the list, "
          .. "or take the logged one back with :undo()",
        n,
        found.at_use(plan, time),
        test.log_file,
        test.steps[n].time
      )
    end
  end
  plan._logged = #test.steps
end

--- Returns warnings for any way in which the plan's list of observations and its log disagree.
---@param plan Plan
---@return string[]
function observations.warnings(plan)
  local test, seen = plan.results.design, plan._observations
  if not (test and test.log_file) then return {} end
  if seen.data then
    return {
      format.fill(
        "%s records nothing, since observations.data are not entered one by one. To log units side by side, use the "
          .. "section test_run.",
        test.log_file
      ),
    }
  end
  local logged = math.min(plan._logged, #test.steps)
  return {
    seen.times[1] and logged > #seen.times and format.fill(
      "The plan lists %s, but its log %s holds %s. The verdict is that of the log.",
      format.count(#seen.times, "observation"),
      test.log_file,
      logged
    ) or nil,
  }
end

---@param plan Plan
---@return boolean
function observations.are_pending(plan)
  local test = plan.results.design
  if plan._observations.data then return plan.results.observe == nil end
  return not plan._sections.test_run and test.decision == "continue" and #test.steps < #plan._observations.times
end

--- Judges one more life, as it was seen.
---@param plan Plan
---@param time number
---@return lifetest.step
function observations.observe(plan, time)
  local test, listed = plan.results.design, plan._observations.times
  local step = test:observe(found.at_use(plan, time))
  if step.n < #listed then
    progress.check_trend(
      test,
      tables.map(
        table.move(listed, step.n + 1, math.min(#listed, step.n + 200), 1, {}),
        function(seen) return found.at_use(plan, seen) end
      )
    )
  end
  return step
end

---@param plan Plan
---@return lifetest.step|lifetest.status
function observations.next(plan)
  local test, sample = plan.results.design, plan._observations.data
  if not sample then return observations.observe(plan, plan._observations.times[#test.steps + 1]) end
  if test.steps[1] then
    errors.raise("the log %s holds complete lives, so observations.data cannot be judged beside it", test.log_file)
  end
  if found.is_under_profile(plan) then sample = found.data_at_use(plan, sample) end
  local verdict = status.of_test(test, sample, found.factor(plan))
  if test._doubt then overall.warn(verdict, test._doubt, verdict.overall_risks, test._study) end
  if sample.units > 1 and #sample.failures == sample.units then
    table.insert(
      verdict.warnings,
      "All these units failed, and were judged together. If they ran one after another, the test may have decided "
        .. "earlier: give their .failures as the observations."
    )
  end
  return verdict
end

return observations
