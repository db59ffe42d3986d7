-- The bounds of a test beside a reference. src/rig/versus.h has the likelihood.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local rigs = require "lifetest.design.rig"
local sets = require "lifetest.design.any_of"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"

local design = {}

-- More reference failures than this are simulated as this many, which tell the scale nearly as well.
local MOST_SIMULATED = 300

--- The grid of shapes. With the scale unknown, a pair tells as much as two units would about the root of the ratio.
---@param test lifetest.versus
---@return Study
function design.study(test)
  local function lives(scale)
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

--- What r reference failures could show if the new product's life were known exactly. At the least shape b, the
--- reference's scale^b is then known up to a gamma variable of shape r.
---@param test lifetest.versus
---@return { ratio: number, consumer_risk: number }
function design.supported(test)
  local gamma, shape = distribution.unit_gamma(test.reference.failed), test.shapes[1]
  local critical = core.quantile(gamma, test.producer_risk, true)
  return {
    ratio = (core.quantile(gamma, test.consumer_risk) / critical) ^ (1 / shape),
    consumer_risk = math.exp(core.log_cdf(gamma, critical * test.ratio ^ shape)),
  }
end

---@param test lifetest.versus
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

local function procedure_of(test, stands)
  local failures = test.reference and test.reference.failed or 0
  local simulated = math.min(failures, MOST_SIMULATED)
  return {
    stands = stands,
    ratio = test.ratio,
    has_only_new = test._has_only_new,
    reference_failures = simulated,
    reference_units = failures > 0 and math.ceil(test.reference.units * simulated / failures) or 0,
  }
end

--- The least test that is judged once, at its end; nil if there is none.
---@param test lifetest.versus
---@return Design?
function design.fixed(test)
  local found = tables.merge(procedure_of(test, 1), { max_units = math.max(2, test._study.size) })
  for _, effort in ipairs { "search", "final" } do
    found = found and rigs.design(test._study, found, { unknown = "units", effort = effort })
  end
  return found
end

--- The sequential test, of complete lives in pairs on one stand, or else with a look at each failure.
---@param test lifetest.versus
---@param stands integer
---@return Design
function design.sequential(test, stands)
  local procedure = tables.merge(procedure_of(test, stands), { checks_events = true, max_units = test.max_units })
  return rigs.design(test._study, procedure, { unknown = "prices", effort = "thorough" })
    or errors.raise(
      "versus: no bounds hold both risks%s",
      test.max_units and format.fill(" within max_units = %s. Raise it by a quarter", test.max_units) or ""
    )
end

return design
