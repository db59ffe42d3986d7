-- The chance that a product passes a run's test, given what is known of it, and what a pass then says.
local averages = require "lifetest.design.rig.averages"
local core = require "lifetest.core"
local demonstrations = require "lifetest.design.demonstration"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local knowledge = require "lifetest.design.knowledge"
local operating = require "lifetest.run.protocol.operating"
local rigs = require "lifetest.design.rig"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local terms = require "lifetest.run.protocol.terms"

---@class Assured
---@field pass number
---@field meets number
---@field meets_if_passed number? nil if the product all but never passes
---@field is_simulated boolean
---@field factor { low: number, high: number }?

local assurance = {}

local WHO = "assurance"
local PAIRS, RUNS_FOR_A_PAIR = 1000, 24
-- Below this chance of passing, too few lives and runs pass for their share to mean anything.
local LEAST_PASS = 0.005

---@return PerformanceSource
local function source_of(run, first_life)
  local test, judge = run.test, run._timeline.judge
  local is_constant_rate = distribution.as_weibull(first_life) == 1
  if run.kind == "demonstration" then
    local function accept(life) return demonstrations.accept(test, life) end
    return { accept = accept, is_quick = not test.mtbf or is_constant_rate }
  elseif run.design.card then
    return { accept = function(life) return test:pass_probability(life) end }
  elseif
    run.kind == "prst"
    and not run.inspect_every
    and first_life.family == "exponential"
    and test.h0.family == "exponential"
  then
    return { accept = function(life) return test:performance(life).accept end }
  end
  if not judge.simulated then errors.raise("%s: this test can be simulated only on a rig. Give stands", WHO) end
  return { study = judge.study, procedure = judge.simulated, time_factor = judge.factor }
end

-- Without a requirement, a product is good enough if it is better than every life that should fail, at the percentile
-- by which those are stated, or else at the median.
local function judge_of_lives(design)
  local required = terms.requirement_of(design)
  if required and required.mtbf then
    return function(case) return case.in_service.mean >= required.mtbf end
  end
  if required then
    return function(case) return case.in_service:cdf(required.time or 1) <= 1 - required.reliability end
  end
  local stated = design.h1.parts and design.h1.parts[1].fields.reliability
  local failed, limit = type(stated) == "number" and 1 - stated or 0.5, -math.huge
  for _, life in ipairs(operating.hypothesis_lives(design).bad) do
    limit = math.max(limit, life:quantile(failed))
  end
  return function(case) return case.on_stands:quantile(failed) > limit end
end

---@return { accept: number }
local function refuse_endless()
  return errors.fail("too_large", "%s: under some of these lives the test runs too long to compute", WHO)
end

-- Gives the chances of meeting the requirement, of meeting it and passing, and of missing it and passing.
local function chances_of_one(source, design, cases, seed)
  local is_met, good, bad = judge_of_lives(design), {}, {}
  for _, case in ipairs(cases) do
    table.insert(is_met(case) and good or bad, case.on_stands)
  end
  local function and_passing(lives)
    local mean = lives[1] and (averages.performance(source, lives, seed) or refuse_endless()) or { accept = 0 }
    return mean.accept * #lives / #cases
  end
  return #good / #cases, and_passing(good), and_passing(bad)
end

-- The same beside a reference. Each pair of lives is simulated, and the stride makes the two lists independent.
local function chances_of_pairs(source, design, cases, references, seed)
  local meets, joint, stride = 0, { [true] = 0, [false] = 0 }, (math.sqrt(3) - 1) / 2
  for i = 1, PAIRS do
    local life = cases[math.ceil((i - 0.5) / PAIRS * #cases)].on_stands
    local reference = references[1 + math.floor((0.5 + i * stride) % 1 * #references)].on_stands
    local options = { runs = RUNS_FOR_A_PAIR, seed = seed + i }
    local found = rigs.simulate(source.study, source.procedure, { reference._handle, life._handle }, options)
    local is_met = life.median > design.ratio * reference.median
    meets = meets + (is_met and 1 or 0)
    joint[is_met] = joint[is_met] + (found or refuse_endless()).accept / PAIRS
  end
  return meets / PAIRS, joint[true], joint[false]
end

local function factor_of(design, fields)
  if schema.one_of(WHO, fields, { "at", "acceleration_factor" }, true) == "at" then return nil end
  if not fields.acceleration_factor then return terms.factor(design) end
  local low, high = schema.ends(WHO, "acceleration_factor", fields.acceleration_factor)
  return { low = low, high = high }
end

-- The required time in service, if the test sees only whether each unit reaches that time.
local function trial_time_of(design)
  local time, factor = (terms.requirement_of(design) or {}).time, terms.factor(design) or { low = 1, high = 1 }
  local is_trial = design.kind == "demonstration" and time and factor.low == factor.high
  return is_trial and math.abs(design.test_time * factor.low / time - 1) < 1e-9 and time or nil
end

---@return Assured
local function chances_of(run, fields)
  local design, seed = run.design, fields.seed or 1
  local options = { seed = seed, factor = factor_of(design, fields), at = fields.at }
  options.is_pass_fail, options.trial_time = design.is_pass_fail, trial_time_of(design)
  local cases = knowledge.lives(WHO, fields.known, options)
  local source = source_of(run, cases[1].on_stands)
  local meets, rightly, wrongly
  if design.ratio then
    schema.need(WHO, fields, { "reference" }, "for a test beside a reference, to say what is known of that")
    local references = knowledge.lives(WHO, fields.reference, tables.merge(options, { seed = seed + 1 }))
    meets, rightly, wrongly = chances_of_pairs(source, design, cases, references, seed)
  else
    schema.forbid(WHO, fields, { "reference" }, "for a test that has no reference")
    meets, rightly, wrongly = chances_of_one(source, design, cases, seed)
  end
  local pass = math.min(1, rightly + wrongly)
  return {
    pass = pass,
    meets = meets,
    meets_if_passed = pass >= LEAST_PASS and rightly / (rightly + wrongly) or nil,
    is_simulated = source.accept == nil,
    factor = options.factor,
  }
end

--- The chances on a run's test. If the knowledge `is_optional`, because a plan offered it unasked, they are nil where
--- they
--- cannot be found.
---@param run TestRun one that has its test
---@param fields Fields the `known`, and any `reference`, `at`, `acceleration_factor` and `seed`
---@return Assured?
function assurance.of_run(run, fields)
  if not fields.is_optional then return chances_of(run, fields) end
  local is_found, found = pcall(chances_of, run, fields)
  core.checkpoint()
  return is_found and found or nil
end

local function chance_words(chance)
  return chance > 0.995 and "over 99%" or chance < 0.005 and "under 1%" or math.floor(100 * chance + 0.5) .. "%"
end

--- The two figures as sentences.
---@param assured Assured|lifetest.assurance
---@return string
function assurance.words(assured)
  local after = assured.meets_if_passed
    and format.fill(
      " If it passes, the chance that it meets the requirement is %s.",
      chance_words(assured.meets_if_passed)
    )
  return format.fill(
    "From what is known of this product, its chance of passing is %s, and its chance of meeting the requirement "
      .. "is %s.%s",
    chance_words(assured.pass),
    chance_words(assured.meets),
    after or ""
  )
end

return assurance
