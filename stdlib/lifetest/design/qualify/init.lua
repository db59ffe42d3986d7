-- From a requirement to the cheapest test that proves it. A product that only just meets the requirement is h1, so
-- the confidence is one minus the consumer's risk.
local compare_plans = require "lifetest.design.compare_plans"
local declared = require "lifetest.design.qualify.fields"
local demonstrations = require "lifetest.design.qualify.demonstrations"
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local requests = require "lifetest.design.compare_plans.request"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local sets = require "lifetest.design.any_of"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local WHO = "qualify"
local SPREADS, DESIGN_VALUES = { "shape", "sigma", "sd" }, { "design_time", "design_reliability", "design_mtbf" }

-- Items that only pass or fail are treated as lives that must survive one unit of time, which stands for one trial.
local function check_pass_or_fail(fields)
  for _, name in ipairs(tables.extend({ "design_time", "distribution", "acceleration_factor" }, SPREADS)) do
    if rawget(fields, name) then
      errors.raise(
        "%s: the field 'time' is needed with %s, to say when the reliability is required. Without time, the items "
          .. "only pass or fail",
        WHO,
        name
      )
    end
  end
  fields.is_pass_fail, fields.time, fields.distribution = true, 1, subjects.entry("exponential")
end

-- Gives the family's name for its spread, if it has one.
local function check_requirement(fields)
  if schema.one_of(WHO, fields, { "reliability", "mtbf" }) == "mtbf" then
    schema.forbid(
      WHO,
      fields,
      tables.extend({ "time", "design_time", "design_reliability" }, SPREADS),
      "with mtbf, which is for a constant failure rate. For a life that wears out, give reliability and time"
    )
    if fields.distribution and subjects.name_of[fields.distribution] ~= "exponential" then
      errors.raise("%s: mtbf is for a constant failure rate, so distribution can only be exponential", WHO)
    end
    fields.distribution = subjects.entry("exponential")
    return nil
  end
  schema.forbid(WHO, fields, { "design_mtbf" }, "without mtbf")
  if not fields.time then return check_pass_or_fail(fields) end
  fields.distribution = fields.distribution or subjects.entry("weibull")
  local family = families[subjects.name_of[fields.distribution]]
  local spread = family.spread and family.spread.name
  schema.forbid(
    WHO,
    fields,
    tables.map(SPREADS, function(name) return name ~= spread and name or nil end),
    "for the " .. family.title .. (spread and ", which takes " .. spread or "")
  )
  return spread
end

local function check_design_value(fields, name, spread)
  local required = fields[name:gsub("^design_", "")]
  if fields[name] <= required then
    errors.raise(
      "%s: %s must be above the required %s, not %s. A product no better than the requirement cannot be told from "
        .. "one that misses it",
      WHO,
      name,
      required,
      fields[name]
    )
  end
  schema.need(WHO, fields, { "producer_risk" }, "with " .. name)
  if spread then
    schema.need(WHO, fields, { spread }, "with " .. name .. ", as a number or a range such as { 1.5, 3 }")
  end
  if fields.producer_risk >= fields.confidence then
    errors.raise("%s: confidence must be above producer_risk, or a coin does as well", WHO)
  end
end

-- The fields of compare_plans. A known shape makes each hypothesis one life.
local function comparison_fields(fields, spread)
  local function hypothesis(reliability, time, mean)
    local stated = { reliability = reliability, time = time, mean = mean, [spread or "shape"] = fields[spread] }
    if type(fields[spread]) ~= "table" then return fields.distribution(stated) end
    stated.distribution = fields.distribution
    return sets.any_of(stated)
  end
  return {
    h0 = hypothesis(
      fields.design_reliability or fields.reliability,
      fields.design_time or fields.time,
      fields.design_mtbf
    ),
    h1 = hypothesis(fields.reliability, fields.time, fields.mtbf),
    producer_risk = fields.producer_risk,
    consumer_risk = 1 - fields.confidence,
    costs = fields.costs,
    stands = fields.stands,
    deadline = fields.deadline,
    max_units = fields.max_units,
    kinds = fields.kinds,
    is_pass_fail = fields.is_pass_fail,
    acceleration_factor = fields.acceleration_factor,
    seed = fields.seed,
  }
end

-- The best row again for the middle half of the range of shapes, and for its middle alone.
local function narrower(fields, spread, best)
  local low, high = schema.ends(WHO, spread, fields[spread])
  local range = { name = spread, low = low, high = high }
  return high > low
      and tables.map({ 0.25, 0.5 }, function(cut)
        local from, to = sets.along(range, cut), sets.along(range, 1 - cut)
        local changed =
          setmetatable(tables.merge(fields, { [spread] = cut < 0.5 and { from, to } or from }), getmetatable(fields))
        local row = best.kind == "demonstration" and demonstrations(changed, spread, best.test.allowed_failures)[1]
          or compare_plans.one_kind(WHO, comparison_fields(changed, spread), best.kind)
        return row.feasible and { parameter = spread, low = from, high = to, cost = row.cost, units = row.units } or nil
      end)
    or nil
end

---@param given lifetest.qualify.fields
---@return lifetest.plan_comparison
local function qualify(given)
  local fields = schema.check(declared.qualify, given)
  local spread, design_value = check_requirement(fields), schema.one_of(WHO, fields, DESIGN_VALUES, true)
  local comparison
  if design_value then
    check_design_value(fields, design_value, spread)
    comparison = compare_plans.all_kinds(WHO, comparison_fields(fields, spread))
  else
    schema.forbid(WHO, fields, { "producer_risk" }, "without a design value, such as design_time")
    requests.check_costs(WHO, fields)
    comparison = compare_plans.ranked(
      WHO,
      demonstrations(fields, spread),
      { deadline = fields.deadline, stands = fields.stands or types.limits.stands }
    )
    tables.extend(comparison.warnings, comparison.best.test.warnings)
    if types.class_of(fields.acceleration_factor) then
      result.warn(
        comparison,
        "The confidence holds if the acceleration factor is at least %s, the lower end of its interval.",
        fields.acceleration_factor.lower
      )
    end
  end
  comparison.requirement = {
    reliability = fields.reliability,
    time = not fields.is_pass_fail and fields.time or nil,
    mtbf = fields.mtbf,
    confidence = fields.confidence,
  }
  comparison.narrower = fields[spread] and narrower(fields, spread, comparison.best)
  return comparison
end

return { qualify = qualify }
