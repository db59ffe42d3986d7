-- What a test is meant to show and what it assumes, in words. The protocol and the final report both state these.
local blocks = require "lifetest.render.blocks"
local demonstration_views = require "lifetest.design.demonstration.view"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local run_design = require "lifetest.run.design"
local tables = require "lifetest.base.tables"

---@class TermsContext: ViewContext
---@field sources table<string, string>? where the `requirement`, `design`, `shape` and `factor` come from
---@field conditions string? the stresses on the stands
---@field failure string? what counts as a failure

---@alias Assumption { text: string, source: string }

local terms = {}

local STATED, BY_PROCEDURE = "Stated in the plan", "The procedure"
local SPREAD_WORDS =
  { shape = "shape", sigma = "sigma (the standard deviation of the log life)", sd = "standard deviation" }

--- A time with its unit, and with all the digits that were typed.
---@param time number
---@param context ViewContext
---@return string
function terms.time(time, context) return blocks.time(time, context).text end

--- A sum of running times, rounded up to six digits.
---@param time number
---@param context ViewContext
---@return string
function terms.total_time(time, context) return terms.time(format.rounded_up(time, 6), context) end

local function percent(share) return format.percent(share, 6) end

--- The usual name of the life by which a share has failed, such as "B10 life".
---@param reliability number
---@return string
function terms.life_name(reliability) return "B" .. format.number(100 * (1 - reliability), 6) .. " life" end

--- The requirement that a test shows, whether it came from `qualify` or from `demonstration`.
---@param design table a run's design
---@return table?
function terms.requirement_of(design)
  if design.requirement or design.kind ~= "demonstration" then return design.requirement end
  return {
    reliability = design.reliability,
    time = not design.is_pass_fail and design.time or nil,
    mtbf = design.mtbf,
    confidence = design.confidence,
    prior = design.prior,
  }
end

local function level_words(reliability, time, mtbf, context)
  if mtbf then return "an MTBF of " .. terms.time(mtbf, context) end
  if not time then return "a reliability of " .. percent(reliability) end
  local age = terms.time(time, context)
  return format.say("%s reliability at %s (a %s of %s)", percent(reliability), age, terms.life_name(reliability), age)
end

--- What a pass shows, as in "an MTBF of 500 hours, with 90% confidence".
---@param requirement table
---@param context ViewContext
---@return string
function terms.shown_words(requirement, context)
  return format.say(
    requirement.prior and "%s, with a probability of %s if the prior is right" or "%s, with %s confidence",
    level_words(requirement.reliability, requirement.time, requirement.mtbf, context),
    format.percent_shown(requirement.prior and requirement.prior.probability or requirement.confidence, 4)
  )
end

--- The sentence that says what the product must do to pass.
---@param design table a run's design
---@param context ViewContext
---@return string
function terms.requirement(design, context)
  local requirement = terms.requirement_of(design)
  if requirement then return "The product must show " .. terms.shown_words(requirement, context) .. "." end
  if design.ratio then
    return format.say(
      "The new product should pass if it lasts as long as the reference, and fail if it lasts only %s as long.",
      percent(design.ratio)
    )
  end
  if run_design.is_of_mtbf(design) then
    return format.say(
      "The product should pass if its MTBF is %s, and fail if it is %s.",
      terms.time(design.h0.mean, context),
      terms.time(design.h1.mean, context)
    )
  end
  return format.say(
    "The product should pass if its life is %s, and fail if it is %s.",
    blocks.value(design.h0),
    blocks.value(design.h1)
  )
end

local function range_words(low, high)
  if low == high then return "is " .. format.figure(low, 4) end
  return format.say("lies between %s and %s", format.figure(low, 4), format.figure(high, 4))
end

local function family_words(assumed)
  if assumed.family == "exponential" then return "an exponential distribution, so the failure rate is constant" end
  local name =
    format.fill("a%s %s distribution", assumed.family:find("^i") and "n" or "", families[assumed.family].title)
  if not assumed.low then return name end
  return format.say("%s whose %s %s", name, SPREAD_WORDS[assumed.parameter], range_words(assumed.low, assumed.high))
end

local function add_part(assumed, family_name, spread)
  local family = families[family_name]
  if not family then return end
  local low, high = table.unpack(type(spread) == "table" and spread or { spread, spread })
  for _, earlier in ipairs(assumed) do
    if earlier.family == family_name then
      earlier.low, earlier.high = low and math.min(earlier.low, low), high and math.max(earlier.high, high)
      return
    end
  end
  assumed[#assumed + 1] =
    { family = family_name, parameter = family.spread and family.spread.name, low = low, high = high }
end

local function spread_in(family_name, fields)
  local spread = (families[family_name] or {}).spread
  return spread and fields[spread.name]
end

--- The families that a test assumes, each with the `low` and `high` of its shape `parameter`. The list is empty for a
--- test that needs no distribution.
---@param design table a run's design
---@return { family: string, parameter: string?, low: number?, high: number?, is_fitted: boolean? }[]
function terms.families(design)
  if design.requirement and design.requirement.families then return design.requirement.families end
  local assumed = {}
  if design.shapes then
    add_part(assumed, design.family or "weibull", design.shapes[2] and design.shapes or design.shapes[1])
  elseif design.mtbf then
    add_part(assumed, "exponential")
  end
  for _, hypothesis in ipairs(not (assumed[1] or design.is_pass_fail) and { design.h1, design.h0 } or {}) do
    for _, part in ipairs(hypothesis.parts or { { family = hypothesis.family, fields = hypothesis } }) do
      add_part(assumed, part.family, spread_in(part.family, part.fields))
    end
  end
  return assumed
end

local function distribution_assumption(design, sources)
  local assumed = terms.families(design)
  if design.h0 and not design.requirement and not run_design.is_of_mtbf(design) then
    local text = "The life of a good product is %s, and that of a bad one is %s. The risks are for these lives."
    return {
      text = format.say(text, blocks.value(design.h0), blocks.value(design.h1)),
      source = sources.shape or STATED,
    }
  end
  if not assumed[1] then return nil end
  local lives = design.ratio and "The lives of both products follow %s, and it is the same for both."
    or "Lives follow %s."
  return {
    text = format.fill(lives, format.list(tables.map(assumed, family_words), "or")),
    source = sources.shape or assumed[1].is_fitted and "The confidence interval of a fit to earlier data" or STATED,
  }
end

local function design_value_assumption(design, context, sources)
  local stated = design.requirement or {}
  if not (stated.design_time or stated.design_reliability or stated.design_mtbf) then return nil end
  local reliability, time = stated.design_reliability or stated.reliability, stated.design_time or stated.time
  return {
    text = format.say(
      "A good product, as designed, has %s.",
      level_words(reliability, time, stated.design_mtbf, context)
    ),
    source = sources.design or STATED,
  }
end

--- The acceleration factor of a test, as a range.
---@param design table a run's design
---@return { low: number, high: number, is_fitted: boolean? }?
function terms.factor(design)
  if design.requirement then return design.requirement.acceleration_factor end
  if (design.time_factor or 1) ~= 1 then return { low = design.time_factor, high = design.time_factor } end
  local range = design.h1 and design.h1.parts and design.h1.parts[1].fields.acceleration_factor
  if type(range) == "table" then return { low = range[1], high = range[2] } end
  return range and { low = range, high = range }
end

local function factor_assumption(design, sources)
  local factor = terms.factor(design)
  if not factor and design.ratio then
    return { text = "The stresses shorten the lives of both products by the same factor.", source = BY_PROCEDURE }
  elseif not factor then
    return { text = "Units age on the stands as they do in service. No acceleration is claimed.", source = STATED }
  end
  return {
    text = format.say(
      "The acceleration factor %s: units age that many times as fast on the stands as in service, "
        .. "and fail in the same way.",
      range_words(factor.low, factor.high)
    ),
    source = sources.factor or factor.is_fitted and "The confidence interval of a fit to accelerated data" or STATED,
  }
end

--- Everything that the test's risks take for granted, each with its source.
---@param design table a run's design
---@param context TermsContext
---@return Assumption[]
function terms.assumptions(design, context)
  local sources, list = context.sources or {}, {}
  list[#list + 1] = sources.requirement and { text = terms.requirement(design, context), source = sources.requirement }
  list[#list + 1] = design.prior
    and {
      text = format.fill(
        "The stated probability, but not the consumer's risk, rests on %s.",
        demonstration_views.prior_words(design.prior)
      ),
      source = sources.prior or STATED,
    }
  list[#list + 1] = distribution_assumption(design, sources)
  list[#list + 1] = design_value_assumption(design, context, sources)
  list[#list + 1] = not design.is_pass_fail and factor_assumption(design, sources) or nil
  list[#list + 1] = {
    text = "The units are a random sample of the product, and fail independently of each other.",
    source = BY_PROCEDURE,
  }
  return list
end

local KIND_WORDS = {
  scorecard = "a sequential test that is scored in points, and needs no computer",
  demonstration = "a demonstration, which is judged by counting failures",
  prst = "a sequential test in total time on test",
  versus = "a sequential test of the new product beside the reference",
}

--- What kind of test a run has, as in "a demonstration, which is judged by counting failures".
---@param run TestRun
---@return string
function terms.kind_words(run)
  local design = run.design
  local is_judged_once = not (design.check_every or design.checks_events) and (design.max_units or design.test_time)
  return KIND_WORDS[run.kind]
    or is_judged_once and "a test of fixed size, which the program judges at its end"
    or "a sequential test, which stops as soon as the program finds the data clear"
end

-- The limit on a risk is the stated one. Where the test exceeds that, it is the true one, rounded up.
local function limit_words(stated, computed)
  return format.percent(stated and computed <= stated * (1 + 1e-6) and stated or format.rounded_up(computed, 3))
end

--- Whether a run's risks are computed exactly, and not by simulation.
---@param run TestRun
---@return boolean
function terms.has_exact_chances(run)
  return run.design.card ~= nil or run.kind == "demonstration" or run.kind == "prst" and not run.inspect_every
end

local function computed_risks_words(run)
  local risks = run.risks
  if risks.consumer == run.design.consumer_risk or run.bounds == "ville" then return "" end
  return format.say(
    " %s, %s %s%s.",
    terms.has_exact_chances(run) and "Computed exactly" or "As computed",
    risks.producer and "they are" or "the risk is",
    format.percent(risks.consumer),
    risks.producer and " and " .. format.percent(risks.producer) or ""
  )
end

--- The two risks of a run's test, in the trade's words.
---@param run TestRun
---@return string
function terms.risks_words(run)
  local design, risks, overall = run.design, run.risks, run.overall_risks
  if not risks then return "The risks of this test have not been computed." end
  local consumer_limit = design.consumer_risk or design.confidence and 1 - design.confidence
  local words = format.say(
    "A product that should fail passes at most %s of the time (the consumer's risk)",
    limit_words(consumer_limit, risks.consumer)
  )
  if risks.producer then
    local producer = ", and one that should pass fails at most %s of the time (the producer's risk)."
    words = words
      .. format.say(producer, limit_words(design.producer_risk, risks.producer))
      .. computed_risks_words(run)
  else
    words = words .. "." .. computed_risks_words(run) .. " No limit is set on how often a good product fails."
  end
  if not run.assumption then return words end
  words = words .. format.say(" These would be the risks if %s.", run.assumption)
  if not overall then return words end
  return words
    .. format.say(
      " Allowing for the error of that estimate, the consumer's risk is %s%s.",
      format.percent(overall.consumer, 2),
      overall.producer and " and the producer's is " .. format.percent(overall.producer, 2) or ""
    )
end

--- The assumptions as a table.
---@param assumptions Assumption[]
---@return Block
function terms.assumptions_table(assumptions)
  return {
    title = "The risks hold if all of these are true",
    columns = { "assumption", "source" },
    rows = tables.map(assumptions, function(each) return { each.text, each.source } end),
  }
end

return terms
