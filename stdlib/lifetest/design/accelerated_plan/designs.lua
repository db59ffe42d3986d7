-- Allocates the units of an accelerated test to stress levels. Each design returns a list of levels, whose `units` are
-- fractions that sum to 1. It returns nil if no unit would fail.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local minimize = require "lifetest.design.accelerated_plan.search"
local precision = require "lifetest.design.accelerated_plan.precision"
local profile = require "lifetest.fit.accelerate.profile"
local relation = require "lifetest.fit.accelerate.relation"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"

local designs = {}

local WHO = "accelerated_plan"
-- A level that lies at use cannot be split in two, so it is moved this share of the way to the highest stress.
local LEAST_POSITION = 0.02
-- A candidate with less than this share is dropped, if the model can be estimated without it.
local LEAST_SHARE = 2e-3

-- Returns the stresses that lie the given fractions of the way from use to the highest stress. The fractions are
-- measured on each law's own scale, such as 1 / T for Arrhenius.
local function stresses_at(related, highest, positions)
  return tables.map(related.laws, function(law, i)
    local use, high = core.law_term(law, related.reference[i]), core.law_term(law, highest[i])
    return positions[i] == 1 and highest[i]
      or positions[i] == 0 and related.reference[i]
      or core.law_stress(law, use + positions[i] * (high - use))
  end)
end

-- The best plan lies on the line from use to the highest corner. Each lower level is then split along its line of equal
-- life, out to the edges of the region, which costs no precision and lets both coefficients be estimated (Escobar and
-- Meeker, "Planning Accelerated Life Tests With Two or More Experimental Factors").
local function two_stresses(values, name, highest)
  local related = values.relation
  local effects = tables.map(related.names, function(stress, i)
    local effect = -core.log_life_ratio(related, stresses_at(related, highest, { 2 - i, i - 1 }))
    return effect > 0 and effect
      or errors.raise("%s: the highest %s must shorten the life. If it has no effect, leave its law out", WHO, stress)
  end)
  local whole = effects[1] + effects[2]
  local line = { laws = { "log_linear" }, reference = { 0 }, terms = { { first = 1, coefficient = -whole } } }
  local on_line, levels = core.design_allocation(tables.merge(values, { relation = line }), name, 1), {}
  for i = 1, on_line and #on_line - 1 or 0 do
    local position = math.max(LEAST_POSITION, on_line[i].stress[1])
    local most, least =
      math.min(1, whole * position / effects[1]), math.max(0, (whole * position - effects[2]) / effects[1])
    for _, edge in ipairs { { most, position - least }, { least, most - position } } do
      local second = math.max(0, math.min(1, (whole * position - effects[1] * edge[1]) / effects[2]))
      levels[#levels + 1] = {
        stress = stresses_at(related, highest, { edge[1], second }),
        units = on_line[i].units * edge[2] / (most - least),
      }
    end
  end
  return on_line and tables.extend(levels, { { stress = highest, units = on_line[#on_line].units } })
end

local function step_profile(related, low, highest, time)
  local given = { tables.merge(relation.named(related, low), { duration = time }), relation.named(related, highest) }
  return { { stress = profile.check(related, WHO, "profile", given), units = 1 } }
end

-- Designs a step-stress test. All units start at a low stress, and the survivors are moved to the highest stress at the
-- time that gives the least variance.
local function two_steps(values, highest, lowest)
  local related = values.relation
  local function best_time(low)
    local function variance_at(share)
      return (precision.variance(values, step_profile(related, low, highest, share * values.test_time)))
    end
    -- Once every unit has failed at the low stress, raising the stress any later makes no difference.
    local last =
      math.min(1, values.base:quantile(0.999) * math.exp(core.log_life_ratio(related, low)) / values.test_time)
    return minimize(variance_at, 0.02 * last, 0.999 * last, 8)
  end
  local function at(position) return stresses_at(related, highest, { position }) end
  local low = lowest or at((minimize(function(position) return select(2, best_time(at(position))) end, 0, 0.95, 8)))
  local share, variance = best_time(low)
  return variance < math.huge and step_profile(related, low, highest, share * values.test_time) or nil
end

local function among(values, candidates)
  local levels = errors.solved(WHO, core.share_allocation(values, candidates))
  tables.sort_by(levels, function(level) return level.units end)
  local index = 1
  while levels[index] and levels[index].units < LEAST_SHARE do
    local dropped = table.remove(levels, index)
    local even = tables.map(levels, function(level) return { stress = level.stress, units = 1 } end)
    if precision.variance(values, even) == math.huge then
      table.insert(levels, index, dropped)
      index = index + 1
    end
  end
  return errors.solved(WHO, core.share_allocation(values, levels))
end

local function check_highest(related, fields)
  for i, name in ipairs(related.names) do
    if related.categories[i] then
      errors.raise(
        "%s: this design chooses levels between use and highest, but %s is categorical and has none between. Give "
          .. "design = { candidates = { ... } }, or a list of levels",
        WHO,
        name
      )
    end
  end
  schema.need(WHO, fields, { "highest" }, "to design a plan")
  if #related.terms > #related.names or #related.names > (fields.design == "step" and 1 or 2) then
    errors.raise(
      "%s: this design is for %s with no product. Otherwise give design = { candidates = { ... } }, or a list of "
        .. "levels",
      WHO,
      fields.design == "step" and "one stress" or "one or two stresses"
    )
  end
  local highest = relation.stresses(related, WHO, "highest", fields.highest)
  if relation.factor(related, highest) <= 1 then
    errors.raise(
      "%s: highest must shorten the life, but the model's factor there is %s",
      WHO,
      relation.factor(related, highest)
    )
  end
  return highest
end

--- Checks the fields of a design, and gives the function that makes its levels for a test time.
---@param related Relation
---@param fields lifetest.accelerated_plan.fields
---@return fun(values: PlanningValues): PlannedLevel[]?
function designs.of(related, fields)
  local design = fields.design
  if design ~= "step" then schema.forbid(WHO, fields, { "lowest" }, 'without design = "step"') end
  if type(design) == "table" then
    local candidates = tables.map(
      design.candidates,
      function(level, i)
        return { stress = relation.stresses(related, WHO, ("design.candidates[%d]"):format(i), level), units = 1 }
      end
    )
    return function(values) return among(values, candidates) end
  end
  local highest = check_highest(related, fields)
  local lowest = fields.lowest and relation.stresses(related, WHO, "lowest", fields.lowest)
  if lowest and relation.factor(related, lowest) >= relation.factor(related, highest) then
    errors.raise("%s: lowest must be a milder stress than highest", WHO)
  end
  return function(values)
    if design == "step" then return two_steps(values, highest, lowest) end
    return related.names[2] and two_stresses(values, design, highest)
      or not related.names[2] and core.design_allocation(values, design, highest[1])
      or nil
  end
end

return designs
