-- The verdict on units that run side by side.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.design.sequential.fields"
local errors = require "lifetest.base.errors"
local for_run = require "lifetest.design.rig.for_run"
local overall = require "lifetest.design.rig.overall"
local result = require "lifetest.base.result"
local rigs = require "lifetest.design.rig"
local tables = require "lifetest.base.tables"

---@class SequentialStatus: lifetest.status
---@field _test SequentialTest?

local status = {}

-- The path has this many points between failures, and fewer where that would mean weighing more rows than this.
local PATH_POINTS, PATH_ROWS = 60, 2e6
-- The overall risks are simulated on at most this many stands.
local MOST_STANDS = 200

-- The log ratio over time, had all the units started together.
local function path(self)
  local rows, times = core.data_rows(self.data._handle), { 0 }
  local last, room = self.data._summary.last, math.max(2, PATH_ROWS // math.max(1, #rows.time))
  local between = math.min(PATH_POINTS, room)
  for i = 1, between do
    times[i + 1] = last * (i / between)
  end
  for row = 1, 2 * rows.exact <= room and rows.exact or 0 do
    tables.extend(times, { rows.time[row] * (1 - 1e-9), rows.time[row] })
  end
  table.sort(times)
  return tables.map(times, function(time)
    local seen = data.censored_at(self.data, time)
    local standing = core.weigh_data(self._sets, seen._handle, tables.merge(self._rule, { is_brief = true }))
    return {
      time = time,
      log_ratio = standing.log_ratio,
      accept_bound = standing.accept,
      reject_bound = standing.reject,
      failures = seen.failed,
    }
  end)
end

local function overall_risks(self)
  local test = self._test
  if not (test and test._doubt) then return nil end
  local procedure = for_run.at_any_time(test._study, self.risks, math.min(MOST_STANDS, self.data.units))
  return overall.risks(test._doubt, test._study, procedure)
end

local Status = result.class(declared.classes.status, nil, { path = path, overall_risks = overall_risks })

--- Weighs the data by a rule of core.weigh_data.
---@param sets userdata
---@param rule table<string, any>
---@param sample LifeData
---@param bounds string
---@return SequentialStatus
function status.new(sets, rule, sample, bounds)
  local standing = errors.solved("status", core.weigh_data(sets, sample._handle, rule))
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
    time_to_accept = standing.decision ~= "reject" and not rule.is_last and standing.time_to_accept or nil,
    _sets = sets,
    _rule = rule,
  })
  data.inherit_warnings(verdict, sample)
  return verdict
end

--- Returns the bounds for units that run side by side. The exact bounds allow for the log ratio overshooting them with
--- each complete life, but here it moves almost smoothly, so they do not apply. By Ville's inequality, the likelihood
--- ratio reaches a bound B with a chance of at most 1 / B, however often one looks.
---@param test { bounds: string, producer_risk: number, consumer_risk: number, _problem: Problem? }
---@param factor number
---@return table<string, any> rule
---@return string bounds
---@return { producer: number, consumer: number } risks the most that they can be
function status.any_time_rule(test, factor)
  local risks = { producer = test.producer_risk, consumer = test.consumer_risk }
  if test.bounds ~= "wald" then return tables.merge(risks, { factor = factor }), "ville", risks end
  local bounds = core.wald_bounds(test._problem)
  return tables.merge(bounds, { factor = factor }),
    "wald",
    { producer = math.exp(-bounds.reject), consumer = math.exp(bounds.accept) }
end

--- Judges data from units that run side by side, with the hypotheses and risks of a sequential test of complete lives.
---@param test SequentialTest
---@param sample LifeData
---@param factor number?
---@return SequentialStatus
function status.of_test(test, sample, factor)
  test._study = test._study or rigs.study("sequential", test)
  local rule, bounds, risks = status.any_time_rule(test, factor or 1)
  local verdict = status.new(test._study.sets, rule, sample, bounds)
  verdict.risks, verdict.assumption, verdict._test = risks, test.assumption, test
  if verdict.decision == "continue" and test.max_units and sample.units >= test.max_units then
    result.warn(
      verdict,
      "limit_ignored",
      "max_units = %s applies to complete lives taken one at a time. It forces no decision on units side by side.",
      test.max_units
    )
  end
  return verdict
end

return status
