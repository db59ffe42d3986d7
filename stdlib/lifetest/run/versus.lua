-- The judge of a test beside a reference. Only looks at failures keep its risks, since it has no scale of time.
local calibration = require "lifetest.log.calibration"
local design = require "lifetest.design.versus.design"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local rigs = require "lifetest.design.rig"
local tables = require "lifetest.base.tables"
local versus = require "lifetest.design.versus"

local function judge_of(test, stands, study, calibrated)
  local judge = {
    procedure = {
      stands = stands,
      checks_events = true,
      max_units = calibrated and test.max_units,
      least_running = not stands and 2 or nil,
    },
    groups = test._has_only_new and { "new" } or { "reference", "new" },
    head_start = test.reference and test.reference.failed,
    study = study,
    simulated = calibrated,
    bounds = calibrated and "calibrated" or "ville",
    has_no_scale = true,
    risks = calibrated and calibrated.risks or { producer = test.producer_risk, consumer = test.consumer_risk },
  }
  function judge.add(_, from, to)
    if to > from and to < math.huge then
      errors.raise("failed: this test needs exact failure times. Give the likeliest age")
    end
  end
  function judge.weigh(rig, clock, is_last)
    local units = tables.map(
      rig.units,
      function(unit)
        return {
          unit.ended and unit.age or unit.age + (clock - unit.since),
          unit.ended and unit.ended.to < math.huge or false,
          unit.group,
        }
      end
    )
    return versus.weigh(
      test,
      units,
      calibrated and { log_prices = calibrated.log_prices, is_last = is_last } or versus.any_order_rule(test),
      study.sets
    )
  end
  function judge.wait_to_accept() return math.huge end
  return judge
end

---@param test lifetest.versus
---@param stands integer?
---@return JudgeMaker
return function(test, stands)
  if test.steps[1] then
    errors.raise("test_run: this test has observations of its own. Give one that has none, and record them in the run")
  end
  local rows = {
    { "# test", "versus" },
    { "# stands", tostring(stands or "any") },
    { "# shape", format.exact(test.shapes[1]), format.exact(test.shapes[2]) },
    { "# more_reference", tostring(not test._has_only_new) },
  }
  for _, name in ipairs { "ratio", "producer_risk", "consumer_risk", "max_units" } do
    rows[#rows + 1] = test[name] and { "# " .. name, format.exact(test[name]) }
  end
  for _, unit in ipairs(test._in_hand) do
    rows[#rows + 1] =
      { "# reference", unit[2] and "failed" or "suspended", format.exact(unit[1]), format.exact(unit.count) }
  end
  local function make(stored, path)
    if not stands or stands == 1 then return judge_of(test, stands, test._study) end
    if stored then
      local parsed = calibration.parse(path, stored)
      return judge_of(test, stands, rigs.with_grid(test._study, parsed.members), parsed.procedure)
    end
    test._rigs = test._rigs or {}
    test._rigs[stands] = test._rigs[stands] or design.sequential(test, stands)
    return judge_of(test, stands, test._study, test._rigs[stands])
  end
  return {
    design = rows,
    make = make,
    calibration = function(judge)
      return judge.simulated and calibration.rows(judge.study, judge.simulated, judge.risks) or {}
    end,
  }
end
