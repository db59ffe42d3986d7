-- Checks the fields of `qualify`, and states its requirement as two hypotheses. A product that only just meets the
-- requirement is h1, so the confidence is one minus the consumer's risk.
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local schema = require "lifetest.base.schema"
local sets = require "lifetest.design.any_of"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class Requirement: lifetest.qualify.fields the checked fields of qualify, and what follows from them
---@field families Family[] those that the life may have
---@field design_value string? the name of the field that describes a good product
---@field is_pass_fail boolean? the items only pass or fail. One trial then counts as the time 1

local requirements = {}

local WHO = "qualify"
local SPREADS, DESIGN_VALUES = { "shape", "sigma", "sd" }, { "design_time", "design_reliability", "design_mtbf" }

-- The kinds of test that can judge items which only pass or fail.
local KINDS_WITHOUT_TIMES = { "demonstration", "scorecard" }

--- The name of a family's shape, or nil if it has none.
---@param family Family
---@return string?
function requirements.spread_of(family) return family.spread and family.spread.name end

local function families_given(fields)
  local given = type(fields.distribution) == "table" and fields.distribution or { fields.distribution }
  if fields.distribution and not given[1] then errors.raise("%s: distribution must list at least one family", WHO) end
  return tables.map(
    given,
    function(entry, i) return tables.index_of(given, entry) == i and families[subjects.name_of[entry]] or nil end
  )
end

local function check_mtbf(fields, given)
  schema.forbid(
    WHO,
    fields,
    tables.extend({ "time", "design_time", "design_reliability" }, SPREADS),
    "with mtbf, which is for a constant failure rate. For a life that wears out, give reliability and time"
  )
  if given[2] or given[1] and given[1] ~= families.exponential then
    errors.raise("%s: mtbf is for a constant failure rate, so distribution can only be exponential", WHO)
  end
end

local function check_pass_or_fail(fields)
  local of_lives = tables.extend({ "design_time", "distribution", "acceleration_factor", "inspect_every" }, SPREADS)
  for _, name in ipairs(of_lives) do
    if rawget(fields, name) then
      errors.raise(
        "%s: the field 'time' is needed with %s, to say when the reliability is required. Without time, the items "
          .. "only pass or fail",
        WHO,
        name
      )
    end
  end
end

-- Refuses a range that no family uses, and a family without its range where one is needed.
local function check_spreads(fields)
  local used = tables.map(fields.families, requirements.spread_of)
  schema.forbid(
    WHO,
    fields,
    tables.map(SPREADS, function(name) return not tables.index_of(used, name) and name or nil end),
    format.fill(
      "for the %s%s",
      format.list(tables.map(fields.families, function(family) return family.title end), "or the"),
      used[1] and not fields.families[2] and ", which takes " .. used[1] or ""
    )
  )
  if fields.design_value or fields.families[2] then
    local reason = fields.design_value or "several families"
    schema.need(WHO, fields, used, "with " .. reason .. ", as a number or a range such as { 1.5, 3 }")
  end
end

local function check_design_value(fields)
  local name = fields.design_value
  if not name then
    return schema.forbid(WHO, fields, { "producer_risk" }, "without a design value, such as design_time")
  end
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
  if fields.producer_risk >= fields.confidence then
    errors.raise("%s: confidence must be above producer_risk, or a coin does as well", WHO)
  end
end

--- Checks the fields against each other, and adds what follows from them.
---@param fields Fields
---@return Requirement
function requirements.check(fields)
  local given = families_given(fields)
  fields.families = { families.exponential }
  if schema.one_of(WHO, fields, { "reliability", "mtbf" }) == "mtbf" then
    check_mtbf(fields, given)
  elseif fields.time then
    fields.families = given[1] and given or { families.weibull }
  else
    check_pass_or_fail(fields)
    fields.is_pass_fail, fields.time = true, 1
  end
  if not fields.mtbf then schema.forbid(WHO, fields, { "design_mtbf" }, "without mtbf") end
  fields.design_value = schema.one_of(WHO, fields, DESIGN_VALUES, true)
  check_design_value(fields)
  check_spreads(fields)
  return fields --[[@as Requirement]]
end

--- A copy of the fields with some changes.
---@param fields Requirement
---@param changes Fields
---@return Requirement
function requirements.with(fields, changes) return setmetatable(tables.merge(fields, changes), getmetatable(fields)) end

local function described_range(name, range)
  local low, high = schema.ends(WHO, name, range)
  return { low = low, high = high, is_fitted = types.class_of(range) ~= nil }
end

--- The requirement and its assumptions as plain data, for a result.
---@param fields Requirement
---@return table
function requirements.described(fields)
  local described = {}
  for _, name in ipairs(tables.extend({ "reliability", "mtbf", "confidence", "producer_risk" }, DESIGN_VALUES)) do
    described[name] = fields[name]
  end
  described.time = not fields.is_pass_fail and fields.time or nil
  described.families = tables.map(fields.is_pass_fail and {} or fields.families, function(family)
    local spread = requirements.spread_of(family)
    if not spread then return { family = family.name } end
    local range = fields[spread] and described_range(spread, fields[spread])
    return range and tables.merge(range, { family = family.name, parameter = spread })
  end)
  local factor = fields.acceleration_factor
  described.acceleration_factor = factor ~= 1 and described_range("acceleration_factor", factor) or nil
  return described
end

-- The lives of one family that have a reliability at a time, or a mean. A known shape makes that one life.
local function lives_of(family, fields, level)
  local spread, entry = requirements.spread_of(family), subjects.entry(family.name) --[[@as function]]
  local stated = tables.merge(level, spread and { [spread] = fields[spread] } or nil)
  if type(stated[spread]) == "table" then return sets.any_of(tables.merge(stated, { distribution = entry })) end
  return entry(stated)
end

local function hypothesis(fields, level)
  local each = tables.map(fields.families, function(family) return lives_of(family, fields, level) end)
  return each[2] and sets.any_of(each) or each[1]
end

--- The fields of compare_plans that design tests of the requirement. Without a design value there is no h0.
---@param fields Requirement
---@return Fields
function requirements.comparison_fields(fields)
  local good = {
    reliability = fields.design_reliability or fields.reliability,
    time = fields.design_time or fields.time,
    mean = fields.design_mtbf,
  }
  return {
    h0 = fields.design_value and hypothesis(fields, good),
    h1 = hypothesis(fields, { reliability = fields.reliability, time = fields.time, mean = fields.mtbf }),
    producer_risk = fields.producer_risk,
    consumer_risk = 1 - fields.confidence,
    costs = fields.costs,
    stands = fields.stands,
    deadline = fields.deadline,
    inspect_every = fields.inspect_every,
    max_units = fields.max_units,
    kinds = fields.kinds or fields.is_pass_fail and KINDS_WITHOUT_TIMES or nil,
    acceleration_factor = fields.acceleration_factor,
    seed = fields.seed,
    is_pass_fail = fields.is_pass_fail,
    requirement = requirements.described(fields),
  }
end

return requirements
