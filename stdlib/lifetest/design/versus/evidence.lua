-- What the units of a test beside a reference say: about the ratio of the lives, and about the test's assumptions.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"
local warnings = require "lifetest.base.warnings"

---@class VersusUnit one or more units whose life lies between two ages
---@field from number
---@field to number it equals `from` for an exact failure, and is infinite for a survivor
---@field group string "reference" or "new"
---@field count number?

local evidence = {}

local REFERENCE, NEW = 1, 2

-- An assumption is doubted if data so far from it have less than this chance, and each group has this many failures.
local DOUBTFUL, LEAST_FAILURES = 0.05, 3
-- To check the assumptions, shapes are tried from this factor below the stated range to this factor above it.
local WIDER, TRIED_SHAPES = 8, 41

--- Adds reference units to those that a test has in hand.
---@param test VersusTest
---@param unit VersusUnit
function evidence.add_in_hand(test, unit)
  local count = math.tointeger(unit.count) or 1
  table.insert(test._in_hand, unit)
  test._units_in_hand = test._units_in_hand + count
  test._failures_in_hand = test._failures_in_hand + (unit.to < math.huge and count or 0)
end

-- The units in hand and the given ones as the core's data, with their number of failures. Equal rows are joined.
local function as_data(test, units, only_group)
  local lowers, uppers, counts, groups, failures = {}, {}, {}, {}, 0
  local row_of = { reference = {}, new = {} }
  for _, list in ipairs { test._in_hand, units } do
    for _, unit in ipairs(list) do
      if unit.group == (only_group or unit.group) then
        local rows, key = row_of[unit.group], unit.to < math.huge and -unit.to or unit.from
        local row = rows[key] and lowers[rows[key]] == unit.from and uppers[rows[key]] == unit.to and rows[key]
          or #lowers + 1
        rows[key], lowers[row], uppers[row], counts[row] =
          row, unit.from, unit.to, (counts[row] or 0) + (unit.count or 1)
        groups[row] = unit.group == "new" and NEW or REFERENCE
        failures = failures + (unit.to < math.huge and (unit.count or 1) or 0)
      end
    end
  end
  return core.data(lowers, uppers, counts, nil, nil, groups), failures
end

--- Weighs units together with those in hand.
---@param test VersusTest
---@param units VersusUnit[]
---@param rule table<string, any> either `log_prices` and `is_last`, or the two risks for Ville's bounds
---@param sets userdata? by default the test's own
---@return Standing
function evidence.weigh(test, units, rule, sets)
  local sample = as_data(test, units)
  return errors.solved("versus", core.weigh_versus(sets or test._study.sets, sample, rule, test.ratio))
end

-- Lives of the test's family, with shapes that reach far to both sides of the stated range.
local function tried_lives(test)
  if test._tried then return test._tried end
  local low, high, tried = test.shapes[1] / WIDER, test.shapes[2] * WIDER, { shapes = { table.unpack(test.shapes) } }
  for step = 0, TRIED_SHAPES - 1 do
    table.insert(tried.shapes, low * (high / low) ^ (step / (TRIED_SHAPES - 1)))
  end
  tried.members = tables.map(tried.shapes, function(shape, i)
    local handle = test._is_lognormal and core.life("lognormal", 0, shape, 0) or core.life("weibull", 0, 1 / shape, 0)
    return { handle = handle, side = i == #tried.shapes and 1 or 0, prior = 1 }
  end)
  tried.sets, test._tried = core.sets(tried.members), tried
  return tried
end

-- The greatest of the log likelihoods of the shapes from low to high, and the shape that has it.
local function best_of(shapes, log_likelihoods, low, high)
  local top, best = -math.huge, shapes[1]
  for i, shape in ipairs(shapes) do
    if log_likelihoods[i] > top and shape >= (low or 0) and shape <= (high or shape) then
      top, best = log_likelihoods[i], shape
    end
  end
  return top, best
end

-- The likelihood ratio test, with one degree of freedom.
local function is_doubtful(fall_in_log_likelihood)
  return fall_in_log_likelihood > core.quantile(distribution.unit_gamma(0.5), DOUBTFUL, true)
end

local function warn_of_shapes(list, test, by_group)
  local shapes, name = tried_lives(test).shapes, test._is_lognormal and "sigma" or "shape"
  local together = tables.map(shapes, function(_, i) return by_group.reference[i] + by_group.new[i] end)
  local reference_top, reference_shape = best_of(shapes, by_group.reference)
  local new_top, new_shape = best_of(shapes, by_group.new)
  local common_top, common_shape = best_of(shapes, together)
  if is_doubtful(reference_top + new_top - common_top) then
    local text = "The risks assume that both products have the same %s, but the data speak against that: it is about "
      .. "%s for the reference and %s for the new product. Compare the two with compare_groups, or test the new "
      .. "product against a requirement with qualify."
    local found = format.fill(text, name, format.figure(reference_shape, 2), format.figure(new_shape, 2))
    warnings.add(list, "unequal_shapes", found)
  elseif is_doubtful(common_top - best_of(shapes, together, test.shapes[1], test.shapes[2])) then
    local text = "The risks assume the stated %s, but the data speak against that: it is about %s. Widen the range."
    warnings.add(list, "shape_outside_range", format.fill(text, name, format.figure(common_shape, 2)))
  end
end

local function count_early_failures(units)
  local early, failed = 0, 0
  for _, unit in ipairs(units) do
    failed = failed + (unit.to < math.huge and (unit.count or 1) or 0)
    early = early + (unit.from == 0 and unit.to > 0 and unit.to < math.huge and (unit.count or 1) or 0)
  end
  return early, failed
end

--- The warnings that the units call for. Each group's scale is integrated out, which leaves a likelihood of its shape.
---@param test VersusTest
---@param units VersusUnit[]
---@return string[]
function evidence.doubts(test, units)
  local list, by_group = {}, {}
  local early, failed = count_early_failures(units)
  if failed >= 2 * LEAST_FAILURES and early > failed / 2 then
    local text = "Most units had failed by their first inspection, so each tells little, and the test will take many "
      .. "of them. Inspect more often, or lower the stress."
    warnings.add(list, "coarse_inspection", text)
  end
  for _, group in ipairs { "new", "reference" } do
    local sample, failures = as_data(test, units, group)
    if failures < LEAST_FAILURES then return list end
    by_group[group] = errors.solved("versus", core.shape_likelihoods(tried_lives(test).sets, sample))
  end
  warn_of_shapes(list, test, by_group)
  return list
end

return evidence
