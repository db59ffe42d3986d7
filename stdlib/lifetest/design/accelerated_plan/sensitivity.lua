-- How precise a plan is if its planning values are wrong. The life's scale at use is kept, unless `life` has a range.
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local laws = require "lifetest.life.law"
local precision = require "lifetest.design.accelerated_plan.precision"
local relation = require "lifetest.fit.accelerate.relation"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local WHO, MOST_RANGES = "accelerated_plan", 5

local function with_coefficient(values, term, coefficient)
  local terms = tables.map(
    values.relation.terms,
    function(own) return own.name == term.name and tables.merge(own, { coefficient = coefficient }) or own end
  )
  return tables.merge(values, { relation = tables.merge(values.relation, { terms = terms }) })
end

local function with_life(values, life) return tables.merge(values, { base = life, life = life._handle }) end

-- Lists the planning values that may be wrong. Each has a type, and a function that returns the plan's values with that
-- one changed.
local function changes_for(values)
  local spread, thermal = values.base._family.spread, relation.thermal_term(values.relation)
  local changes = {
    life = { types.positive, function(own, factor) return with_life(own, distribution.scaled(own.base, factor)) end },
  }
  if spread then
    changes[spread.name] =
      { types.shape, function(own, value) return with_life(own, own.base:with { [spread.name] = value }) end }
  end
  changes.activation_energy = thermal
    and { types.number, function(own, energy) return with_coefficient(own, thermal, energy / laws.BOLTZMANN) end }
  for _, term in ipairs(values.relation.terms) do
    changes[term.name] = term ~= thermal
        and { types.number, function(own, value) return with_coefficient(own, term, value) end }
      or nil
  end
  return changes
end

--- A row for each corner of the ranges, the least precise first.
---@param values PlanningValues
---@param levels PlannedLevel[]
---@param fields lifetest.accelerated_plan.fields
---@return Fields[]
return function(values, levels, fields)
  local changes, names, corners =
    changes_for(values), format.sorted_keys(fields.uncertainty), { { values = values, guesses = {} } }
  if #names == 0 or #names > MOST_RANGES then
    errors.raise("%s: uncertainty must have from 1 to %s ranges", WHO, MOST_RANGES)
  end
  for _, name in ipairs(names) do
    local change, further = changes[name], {}
    if not change then
      local known = format.list(format.sorted_keys(changes))
      errors.raise("%s: uncertainty has %s, but can have %s", WHO, errors.show(name), known)
    end
    local low, high = schema.ends(
      WHO,
      name,
      schema.value(WHO, "uncertainty." .. name, types.range(change[1]), fields.uncertainty[name])
    )
    for _, corner in ipairs(corners) do
      for _, value in ipairs { low, high ~= low and high or nil } do
        further[#further + 1] =
          { values = change[2](corner.values, value), guesses = tables.merge(corner.guesses, { [name] = value }) }
      end
    end
    corners = further
  end
  local rows = tables.map(corners, function(corner)
    local variance, failing = precision.variance(corner.values, levels)
    return {
      values = corner.guesses,
      standard_error = math.sqrt(variance),
      precision = precision.factor(variance, fields.confidence),
      chance_of_empty_level = select(2, precision.no_failure(levels, failing)),
    }
  end)
  return tables.sort_by(rows, function(row) return -row.standard_error end)
end
