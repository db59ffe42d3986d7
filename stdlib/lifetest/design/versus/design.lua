-- The bounds of a test beside a reference. src/rig/versus.h has the likelihood.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local for_run = require "lifetest.design.rig.for_run"
local format = require "lifetest.base.format"
local rigs = require "lifetest.design.rig"
local sets = require "lifetest.design.any_of"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"

local design = {}

-- More reference failures than this are simulated as this many, which tell the scale nearly as well.
local MOST_SIMULATED = 300

--- Returns the study, whose grid covers the range of shapes. With the scale unknown, a pair of units tells as much
--- about the ratio as two units of a known scale would tell about sqrt(ratio), so the study uses that gap.
---@param test VersusTest
---@return Study
function design.study(test)
  local function lives(scale)
    if test._is_lognormal then
      return sets.any_of { distribution = subjects.entry("lognormal"), mu = math.log(scale), sigma = test.shapes }
    end
    return sets.any_of { distribution = subjects.entry("weibull"), scale = scale, shape = test.shapes }
  end
  return rigs.study("versus", {
    h0 = lives(1),
    h1 = lives(math.sqrt(test.ratio)),
    producer_risk = test.producer_risk,
    consumer_risk = test.consumer_risk,
    seed = test.seed,
  })
end

-- The mean log life of n lognormal units is known to sigma / root(n) at best.
local function supported_by_lognormal(test)
  local deviation, normal = test.shapes[2] / math.sqrt(test._units_in_hand), core.life("normal", 0, 1, 0)
  local critical = core.quantile(normal, test.producer_risk)
  return {
    ratio = math.exp(deviation * (critical + core.quantile(normal, test.consumer_risk))),
    consumer_risk = math.exp(core.log_cdf(normal, math.log(test.ratio) / deviation - critical)),
  }
end

--- Returns the best that the r reference failures could support, even if the new product's life were known exactly.
--- `ratio` is the nearest to 1 that holds both risks, and `consumer_risk` is the risk at the test's own ratio. At the
--- least Weibull shape b, the reference's scale^b is known only up to a gamma variable of shape r.
---@param test VersusTest
---@return { ratio: number, consumer_risk: number }
function design.supported(test)
  if test._is_lognormal then return supported_by_lognormal(test) end
  local gamma, shape = distribution.unit_gamma(test.reference.failed), test.shapes[1]
  local critical = core.quantile(gamma, test.producer_risk, true)
  return {
    ratio = (core.quantile(gamma, test.consumer_risk) / critical) ^ (1 / shape),
    consumer_risk = math.exp(core.log_cdf(gamma, critical * test.ratio ^ shape)),
  }
end

---@param test VersusTest
---@return string
function design.support_sentence(test)
  return format.fill(
    "the %s in hand can support at best a ratio of %s at these risks, or a consumer's risk of %s at the ratio %s",
    format.count(test.reference.failed, "reference failure"),
    format.figure(test.supported.ratio, 2),
    format.percent(test.supported.consumer_risk, 2),
    test.ratio
  )
end

--- Whether the likelihood has a formula for all the data of such a test, so that its bounds can be calibrated by
--- simulation. The times must be exact, and lognormal lives must also be complete.
---@param test VersusTest
---@param stands integer
---@param inspect_every number?
---@return boolean
function design.can_simulate(test, stands, inspect_every)
  for _, unit in ipairs(test._in_hand) do
    if unit.to > unit.from and (test._is_lognormal or unit.to < math.huge) then return false end
  end
  return not inspect_every and (stands == 1 or not test._is_lognormal)
end

--- What every procedure of this test has.
---@param test VersusTest
---@param stands integer?
---@return Procedure
function design.procedure(test, stands)
  local failures = test._failures_in_hand
  local simulated = math.min(failures, MOST_SIMULATED)
  return {
    stands = stands,
    ratio = test.ratio,
    has_only_new = test._has_only_new,
    reference_failures = simulated,
    reference_units = failures > 0 and math.ceil(
      (test._is_lognormal and failures or test._units_in_hand) * simulated / failures
    ) or 0,
  }
end

--- The least test that is judged once, at its end; nil if there is none.
---@param test VersusTest
---@return Design?
function design.fixed(test)
  ---@type Procedure?
  local found = tables.merge(design.procedure(test, 1), { max_units = math.max(2, test._study.size) })
  for _, effort in ipairs { "search", "final" } do
    found = found and rigs.design(test._study, found, { unknown = "units", effort = effort })
  end
  return found --[[@as Design?]]
end

--- The sequential test, of complete lives in pairs on one stand, or else with a look at each failure.
---@param test VersusTest
---@param stands integer
---@return Design
function design.sequential(test, stands)
  local procedure = tables.merge(design.procedure(test, stands), { checks_events = true, max_units = test.max_units })
  local function calibrate() return rigs.design(test._study, procedure, { unknown = "prices", effort = "thorough" }) end
  return for_run.remembered(test._study, procedure, calibrate)
    or errors.fail(
      "infeasible",
      "versus: no bounds hold both risks%s",
      test.max_units and format.fill(" within max_units = %s. Raise it by a quarter", test.max_units) or ""
    )
end

--- The figures of the test that goes by Ville's bounds, for complete lives in pairs whose times are exact.
---@param test VersusTest
---@return Design
function design.by_ville(test)
  local prices = for_run.ville_prices(test._study, test._study)
  local procedure = tables.merge(design.procedure(test, 1), { checks_events = true, log_prices = prices })
  return rigs.design(test._study, procedure, { unknown = "nothing", effort = "quick" })
    or errors.fail("too_large", "versus: the test would need too many units. Lower the ratio, or narrow the range")
end

return design
