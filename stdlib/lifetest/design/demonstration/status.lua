-- Judges the data of a demonstration test.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.design.demonstration.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"

local Status = result.class(declared.classes.demonstration_status)

-- A time that people round may fall this far short of the test's and still count.
local ROUNDING = 1e-6

-- A unit that failed after the test time survived the test. One whose interval spans that time is in doubt.
local function count_units(test, sample)
  local rows, counts = core.data_rows(sample._handle), { failed = 0, survived = 0, doubtful = 0 }
  local first_interval = rows.exact + rows.suspended
  for row, time in ipairs(rows.time) do
    local latest = row <= rows.exact and time or rows.upper[row - first_interval] or math.huge
    local state = latest <= test.test_time and "failed"
      or time >= test.test_time * (1 - ROUNDING) and "survived"
      or latest < math.huge and "doubtful"
    if state then counts[state] = counts[state] + math.tointeger(rows.count[row]) end
  end
  return counts
end

local function judge_units(verdict, test, sample)
  local counts = count_units(test, sample)
  verdict.failures, verdict.survivors = counts.failed, counts.survived
  -- The verdict is known once the units that are left could not change it.
  local needed = test.units - (sample.units > test.units and counts.failed or test.allowed_failures)
  verdict.decision = counts.failed > test.allowed_failures and "reject"
    or counts.survived >= needed and "accept"
    or "continue"
  if counts.doubtful > 0 then
    result.warn(
      verdict,
      "failure_time_in_doubt",
      "Of %s, it is not known whether the failure came before the test time of %s.",
      format.count(counts.doubtful, "unit"),
      test.test_time
    )
  end
  if sample.units > test.units then
    result.warn(
      verdict,
      "too_many_units",
      "The test has %s, but the data have %s. Every failure among them counts against it.",
      format.count(test.units, "unit"),
      sample.units
    )
  end
end

local function judge_total_time(verdict, test, sample)
  if sample.in_intervals > 0 then
    errors.raise("status: the data have intervals, so their total time on test is unknown")
  end
  verdict.failures, verdict.total_time = sample.failed, core.total_time(sample._handle, 1, 1)
  local is_complete = verdict.total_time >= test.total_time * (1 - ROUNDING)
  verdict.decision = sample.failed > test.allowed_failures and "reject" or is_complete and "accept" or "continue"
  if verdict.decision == "reject" and verdict.total_time > test.total_time * (1 + ROUNDING) then
    result.warn(
      verdict,
      "past_the_end",
      "The total time is past the test's %s. If the last failure came after that, the test had already passed.",
      test.total_time
    )
  end
end

---@param test lifetest.demonstration
---@param sample LifeData
---@return lifetest.demonstration_status
return function(test, sample)
  sample = schema.argument(declared["demonstration:status"], sample)
  if not test.mtbf then data.check_from_new("status", sample) end
  local verdict = result.new(Status, { data = sample })
  local judge = test.mtbf and judge_total_time or judge_units
  judge(verdict, test, sample)
  data.inherit_warnings(verdict, sample)
  return verdict
end
