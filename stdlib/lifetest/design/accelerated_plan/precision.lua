-- How precise a plan is. The Fisher information has a closed form for constant stresses, and is integrated
-- numerically for a profile.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local relation = require "lifetest.fit.accelerate.relation"
local tables = require "lifetest.base.tables"

---@class PlanningValues
---@field life userdata the core's object for the life at the relation's reference condition
---@field base Distribution the same life, as a distribution
---@field relation Relation
---@field test_time number
---@field quantile number

---@alias PlannedLevel { stress: Condition, units: number, share: number? }

local precision = {}

local function needs_quadrature(values, levels)
  return values.relation.use or tables.map(levels, function(level) return level.stress.steps end)[1]
end

local function general_plan(values, levels)
  local terms = tables.map(values.relation.terms, function(term) return tables.merge(term, { known = false }) end)
  return tables.merge(values, {
    family = values.base.family,
    relation = tables.merge(values.relation, { terms = terms }),
    use = values.relation.use,
    levels = tables.map(levels, function(level) return { profile = relation.as_profile(level.stress) } end),
    units = tables.map(levels, function(level) return level.units end),
  })
end

--- The variance of the log quantile at use, and each level's chance that a unit fails.
---@param values PlanningValues
---@param levels PlannedLevel[]
---@return number, number[]
function precision.variance(values, levels)
  if needs_quadrature(values, levels) then
    local found = errors.solved("accelerated_plan", core.exposure_variance(general_plan(values, levels)))
    return found.variance, found.failing
  end
  local found = errors.solved("accelerated_plan", core.evaluate_allocation(values, levels))
  return found.variance, tables.map(found.levels, function(level) return level.failing end)
end

---@param values PlanningValues
---@param levels PlannedLevel[]
---@param fields { runs: integer, seed: integer }
---@return { impossible: number, standard_error: number?, bias: number? }
function precision.simulate(values, levels, fields)
  if needs_quadrature(values, levels) then
    return errors.solved("simulate", core.simulate_exposure(general_plan(values, levels), fields.runs, fields.seed))
  end
  return errors.solved("simulate", core.simulate_allocation(values, levels, fields.runs, fields.seed))
end

--- The factor F for which the interval runs from the estimate divided by F to the estimate times F.
---@param variance number
---@param confidence number
---@return number
function precision.factor(variance, confidence)
  return math.exp(core.standard_quantile("normal", (1 + confidence) / 2) * math.sqrt(variance))
end

--- The chance that each level yields no failure, and that any does.
---@param levels PlannedLevel[]
---@param failing number[]
---@return number[], number
function precision.no_failure(levels, failing)
  local all_yield = 1
  local chances = tables.map(levels, function(level, i)
    local chance = (1 - failing[i]) ^ level.units
    all_yield = all_yield * (1 - chance)
    return chance
  end)
  return chances, 1 - all_yield
end

return precision
