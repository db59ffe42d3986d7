-- The steps of a plan before its observations: which sections call for them, and what they pass on.
local errors = require "lifetest.base.errors"
local found = require "lifetest.plan.found"
local lazy = require "lifetest.base.lazy"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local accelerate = lazy.module "lifetest.accelerate"
local demonstration = lazy.module "lifetest.demonstration"
local distribution = lazy.module "lifetest.distribution"
local fit = lazy.module "lifetest.fit"
local optimal_size = lazy.module "lifetest.optimal_size"
local sequential = lazy.module "lifetest.sequential"

local steps = {}

local COSTS = { time = true, unit = true, setup = true, variance = true, risk = true }

local function family_to_fit(plan, section)
  local family = plan._sections.distribution
  if not family or found.known_life(plan) then
    errors.raise(
      "distribution must be a family such as weibull, for %s to be fitted%s",
      section,
      family and ", not a known life" or ""
    )
  end
  return family
end

-- Data with stress columns are the acceleration's, if it has no source of its own.
local function data_are_accelerated(sections)
  local acceleration = sections.acceleration
  return sections.data
    and sections.data._stresses[1]
    and acceleration
    and not (acceleration.data or acceleration.levels or acceleration.life)
end

steps.run = {}

function steps.run.fit(plan)
  local sections = plan._sections
  return fit.fit(tables.merge({ distribution = family_to_fit(plan, "data"), data = sections.data }, sections.fitting))
end

function steps.run.accelerate(plan)
  local sections = plan._sections
  local fields = tables.merge(sections.acceleration, data_are_accelerated(sections) and { data = sections.data } or nil)
  if fields.data or fields.levels and type(fields.levels[1]) == "table" and fields.levels[1].data then
    fields.distribution = fields.distribution or family_to_fit(plan, "the acceleration's data")
  elseif not fields.levels then
    fields.life = fields.life or found.life(plan)
  end
  return accelerate.accelerate(fields)
end

function steps.run.size(plan)
  local fields = { costs = {}, seed = plan._sections.seed }
  for name, value in pairs(plan._sections.costs) do
    (COSTS[name] and fields.costs or fields)[name] = value
  end
  if not (fields.life or fields.pilot or fields.h0) then
    local life, source = found.life(plan)
    fields.life = fields.at and found.model(plan, "costs")
      or source
      or life
      or errors.raise("costs needs a life: give a known distribution, data or acceleration")
  end
  return optimal_size.optimal_size(fields)
end

function steps.run.demonstrate(plan)
  local fields, life = tables.merge(plan._sections.demonstration), found.life(plan)
  local shape = life and distribution.as_weibull(life)
  if fields.time then fields.shape = fields.shape or shape end
  if fields.time or shape == 1 then fields.life = fields.life or life end
  return demonstration.demonstration(fields)
end

function steps.run.design(plan)
  local fields = tables.merge(plan._sections.hypotheses)
  fields.h0 = fields.h0
    or found.life(plan)
    or errors.raise("hypotheses needs h0, or a life from distribution, data or acceleration")
  if type(fields.h1) == "function" then
    fields.h1 = schema.value("hypotheses", "what the function h1 returns", types.life, fields.h1(fields.h0))
  end
  return sequential.new(fields, plan._script, found.factor(plan))
end

--- The steps that a plan's sections call for, but for `observe`.
---@param sections lifetest.plan.fields
---@return string[]
function steps.called_for(sections)
  local wanted = {
    fit = sections.data and not data_are_accelerated(sections),
    accelerate = sections.acceleration,
    size = sections.costs,
    demonstrate = sections.demonstration,
    design = sections.hypotheses,
  }
  return tables.map(
    { "fit", "accelerate", "size", "demonstrate", "design" },
    function(name) return wanted[name] and name or nil end
  )
end

-- A function's declaration with nothing required, for a section whose gaps the earlier steps fill.
local function relaxed(declaration, changes)
  local fields = tables.map(declaration.fields, function(field)
    local kind = changes[field[1]]
    return kind ~= false and { field[1], kind or field[2] } or nil
  end)
  return { fields = tables.extend(fields, changes), refused = declaration.refused }
end

--- Checks the sections' fields at once, so that a slip shows before any long step runs.
---@param who string
---@param sections lifetest.plan.fields
function steps.check(who, sections)
  local function check(section, name, changes)
    if not sections[section] then return end
    local declaration = subjects.part(name, "fields")[name]
    for _, field in ipairs(declaration.fields) do
      if field[1] == section then tables.extend(changes, field[2].fields) end -- costs holds its coefficients directly
    end
    schema.check(relaxed(declaration, changes), sections[section], who .. ": " .. section)
  end
  check("fitting", "fit", { data = false, distribution = false })
  check("acceleration", "accelerate", {})
  check("costs", "optimal_size", { costs = false })
  check("demonstration", "demonstration", {})
  check("hypotheses", "sequential", { h1 = types.either(types.life, types.func) })
  if sections.fitting then schema.need(who, sections, { "data" }, "with fitting") end
  if sections.observations then schema.need(who, sections, { "hypotheses" }, "to judge the observations") end
end

return steps
