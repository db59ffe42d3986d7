-- A run's `.design`: the test as plain data, read from the rows that its log stores. It is therefore the same for a run
-- that has no log, for one that begins its log, and for one that resumes from it.
local calibration = require "lifetest.log.calibration"
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local header = require "lifetest.run.header"
local log_text = require "lifetest.log.text"
local sets = require "lifetest.design.any_of"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"

local design = {}

local NUMBERS = {
  "producer_risk",
  "consumer_risk",
  "units",
  "test_time",
  "allowed_failures",
  "reliability",
  "time",
  "mtbf",
  "confidence",
  "ratio",
  "time_factor",
}

---@param path string
function design.refuse_damaged(path)
  errors.fail("log_damaged", "log_file %s: the test in its header is damaged. Restore it from a copy", path)
end

-- One part of a set: a family or a compound life, and then each field's name with its value or its two ends.
local function part_in(row)
  local fields, at, name = {}, 4, ""
  if families[row[3]] then
    fields.distribution = subjects.entry(row[3])
  else
    fields[1], at = calibration.life_in(row, 3)
  end
  for i = at, #row do
    local number = log_text.number_in(row[i])
    if number then
      fields[name] = fields[name] and { fields[name], number } or number
    else
      name = row[i]
    end
  end
  return sets.any_of(fields)
end

--- The reverse of `calibration.hypothesis_rows`.
---@param rows Rows
---@param side "h0"|"h1"
---@return Hypothesis?
function design.hypothesis(rows, side)
  local own = header.named(rows, side)
  if not own[1] then return nil end
  return own[1][2] == "any_of" and sets.any_of(tables.map(own, part_in)) or (calibration.life_in(own[1], 2))
end

--- A scorecard's card, or nil if the rows hold none.
---@param rows Rows
---@return table<string, any>?
function design.card(rows)
  local card = header.numbers(rows, "card") --[[@as table<string, any>?]]
  if not card then return nil end
  for name, value in pairs(card) do
    card[name] = math.tointeger(value) or value
  end
  card.ages, card.points = header.list(rows, "card_ages"), header.list(rows, "card_points")
  return card
end

local function is_exponential(life)
  return life ~= nil and (life.family == "exponential" or life.family == "weibull" and life.shape == 1)
end

--- Whether a test is of a constant failure rate, so that a repaired unit is as good as a new one.
---@param test table<string, any> a test, or a run's `.design`
---@return boolean
function design.is_of_mtbf(test) return test.mtbf ~= nil or is_exponential(test.h0) and is_exponential(test.h1) end

-- The longest that the test can last on its stands, if it has such a limit.
local function longest_time(found, rows, procedure)
  local stands, card = procedure.stands, found.card
  if procedure.stop_time or not stands then return procedure.stop_time end
  local time
  if card then
    time = card.rounds * math.ceil(card.units_per_round / stands) * card.ages[#card.ages]
  elseif procedure.max_units and procedure.withdraw_age then
    time = math.ceil(procedure.max_units / stands) * procedure.withdraw_age
  elseif design.is_of_mtbf(found) then
    local total = found.mtbf and found.units * found.test_time or header.number(rows, "max_time")
    time = total and total < math.huge and total / stands or nil
  end
  return time
end

---@param rows Rows
---@param procedure Procedure that of the run's judge
---@return table<string, any>
function design.of_rows(rows, procedure)
  local found = {
    kind = header.text(rows, "test"),
    h0 = design.hypothesis(rows, "h0"),
    h1 = design.hypothesis(rows, "h1"),
    requirement = header.requirement(rows),
    shapes = header.list(rows, "shape") or header.list(rows, "sigma"),
    family = header.text(rows, "distribution") or header.text(rows, "sigma") and "lognormal" or nil,
    sigmas = header.list(rows, "sigma"),
    card = design.card(rows),
    prior = header.numbers(rows, "prior"),
    stands = procedure.stands,
    inspect_every = procedure.inspect_every,
    check_every = procedure.check_every,
    withdraw_age = procedure.withdraw_age,
    in_batches = procedure.in_batches,
    checks_events = procedure.checks_events,
    failures = procedure.stop_failures,
    max_units = procedure.max_units,
  }
  for _, name in ipairs(NUMBERS) do
    found[name] = header.number(rows, name)
  end
  found.units, found.test_time = found.units or procedure.max_units, found.test_time or procedure.stop_time
  found.is_pass_fail = found.requirement and not (found.requirement.time or found.requirement.mtbf)
    or found.prior and header.text(rows, "pass_fail") == "true"
    or nil
  -- A demonstration of an MTBF replaces each failure that it allows, and ends at the next one.
  if found.mtbf and found.allowed_failures then found.max_units = found.stands + found.allowed_failures end
  found.max_time = longest_time(found, rows, procedure)
  return found
end

return design
