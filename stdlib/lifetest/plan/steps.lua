-- The steps of a plan before its observations: which sections call for them, and what they pass on.
local analyses = require "lifetest.plan.analyses"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local found = require "lifetest.plan.found"
local lazy = require "lifetest.base.lazy"
local notes = require "lifetest.base.notes"
local plan_sections = require "lifetest.plan.sections"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local test_run = require "lifetest.plan.test_run"
local types = require "lifetest.base.types"

local accelerate = lazy.module "lifetest.fit.accelerate"
local demonstration = lazy.module "lifetest.design.demonstration"
local distribution = lazy.module "lifetest.life.distribution"
local fit = lazy.module "lifetest.fit"
local fitted_results = lazy.module "lifetest.fit.fitted"
local hypotheses = lazy.module "lifetest.design.rig.hypotheses"
local optimal_size = lazy.module "lifetest.design.optimal_size"
local sequential = lazy.module "lifetest.design.sequential"
local versus = lazy.module "lifetest.design.versus"
local qualify = lazy.module "lifetest.design.qualify"
local profile = lazy.module "lifetest.fit.accelerate.profile"
local relation = lazy.module "lifetest.fit.accelerate.relation"

local steps = {}

steps.ORDER = {
  "rank",
  "fit",
  "compare",
  "accelerate",
  "survival",
  "forecast",
  "assess",
  "size",
  "demonstrate",
  "qualify",
  "versus",
  "design",
  "test_run",
}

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

-- Tells whether the plan's data belong to its acceleration model. They do if they have stress columns and the section
-- `acceleration` has no data, levels or life of its own.
local function data_are_accelerated(sections)
  local acceleration = sections.acceleration
  return sections.data
    and sections.data._stresses[1]
    and acceleration
    and not (acceleration.data or acceleration.levels or acceleration.life)
end

-- Values that ask for what every fit does anyway.
local PLAIN_FITTING = { method = "likelihood", components = 1, limited = false }

-- The fields of the section `fitting` that a step in place of the plain fit can honour, and the names of those that it
-- cannot. A seed serves only a mixture's test, so it changes nothing.
local function fitting_for(sections, section)
  local fitting, unused, is_accelerated = {}, {}, section == "acceleration"
  for _, name in ipairs(format.sorted_keys(sections.fitting or {})) do
    local value = sections.fitting[name]
    if name == "fixed" or name == "bounds" or (is_accelerated and (name == "estimate_location" or name == "prior")) then
      fitting[name] = value
    elseif name ~= "seed" and value ~= PLAIN_FITTING[name] then
      unused[#unused + 1] = name
    end
  end
  return fitting, unused
end

local function warn_of_unused_fitting(sections)
  local section = sections.modes and "modes"
    or sections.groups and "groups"
    or data_are_accelerated(sections) and "acceleration"
  for _, name in ipairs(section and select(2, fitting_for(sections, section)) or {}) do
    local text = "fitting.%s is for one plain sample, so it is NOT used with %s."
    notes.add("unused_field", format.fill(text, name, section))
  end
end

-- The fields of the section modes or groups. Data with stress columns are told apart under the acceleration's laws.
local function parts_fields(plan, section)
  local sections, fields = plan._sections, {}
  local acceleration = data_are_accelerated(sections) and not sections[section].laws and sections.acceleration
  for _, name in ipairs { "laws", "use", "fixed", section == "groups" and "terms" or nil } do
    fields[name] = acceleration and acceleration[name] or nil
  end
  fields.data = not sections[section].levels and sections.data or nil
  fields.distribution = not sections[section].distribution and family_to_fit(plan, "data") or nil
  return tables.merge(fields, (fitting_for(sections, section)), sections[section])
end

steps.run = {}

for _, analysis in ipairs(analyses.ALL) do
  table.insert(steps.ORDER, assert(tables.index_of(steps.ORDER, analysis.before)), analysis.name)
  steps.run[analysis.name] = function(plan) return analyses.run(analysis, plan) end
end

function steps.run.fit(plan)
  local sections = plan._sections
  if sections.modes then return subjects.entry("fit_modes")(parts_fields(plan, "modes")) end
  return fit.fit(tables.merge({ distribution = family_to_fit(plan, "data"), data = sections.data }, sections.fitting))
end

-- The families are ranked under the plan's own model of the data.
function steps.run.rank(plan)
  local sections = plan._sections
  local fields = { data = sections.data, by = sections.modes and "mode" or sections.groups and "group" or nil }
  if sections.acceleration and (data_are_accelerated(sections) or not sections.data) then
    for _, name in ipairs { "data", "levels", "laws", "use", "terms" } do
      fields[name] = sections.acceleration[name] or fields[name]
    end
    fields.by = nil
  end
  return subjects.entry("compare_fits")(tables.merge(fields, sections.families))
end

function steps.run.compare(plan) return subjects.entry("compare_groups")(parts_fields(plan, "groups")) end

function steps.run.forecast(plan)
  return subjects.entry("forecast")(
    tables.merge(
      { fit = plan.results.fit or plan.results.accelerate or plan.results.degradation, seed = plan._sections.seed },
      plan._sections.forecast
    )
  )
end

local function versus_fields(plan)
  local fields, shape = tables.merge({ seed = plan._sections.seed }, plan._sections.versus), nil
  local life = found.life(plan)
  if life and life.family == "weibull" and fitted_results.estimates(life._fitted, "shape") then
    shape = life._fitted:interval { of = "shape", method = "calibrated" }
  end
  if not (fields.shape or fields.beta or fields.sigma or fields.distribution) then
    fields.shape = shape or life and life.family == "weibull" and life.shape or nil
  end
  return fields
end

function steps.run.survival(plan)
  return subjects.entry("kaplan_meier")(tables.merge({ data = plan._sections.data }, plan._sections.kaplan_meier))
end

function steps.run.assess(plan)
  local results, parts = plan.results, plan._sections.groups or plan._sections.modes
  -- The requirement is for the life in use. Groups or modes are judged if they have a law of their own to give that.
  local at_use = not (parts and parts.use) and rawget(results, "accelerate")
  local fitted = at_use or rawget(results, "compare") or rawget(results, "fit") or rawget(results, "degradation")
  return subjects.entry("assess")(tables.merge({ fit = fitted }, plan._sections.assessment))
end

function steps.run.versus(plan) return subjects.entry("versus")(versus_fields(plan)) end

function steps.run.accelerate(plan)
  local sections = plan._sections
  local from_data = data_are_accelerated(sections)
    and tables.merge((fitting_for(sections, "acceleration")), { data = sections.data })
  local fields = tables.merge(from_data or nil, sections.acceleration)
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
  if fields.h0 and fields.at then
    -- The hypotheses are lives at use, and the test is costed at its own stresses.
    local factor = found.model(plan, "costs"):factor(fields.at)
    for _, name in ipairs { "h0", "h1", types.class_of(fields.life) == "distribution" and "life" or nil } do
      fields[name] = fields[name] and distribution.scaled(fields[name], 1 / factor)
    end
    if types.class_of(fields.life) ~= "acceleration" then fields.at = nil end
  elseif not (fields.life or fields.pilot or fields.h0) then
    local life, source = found.life(plan)
    fields.life = fields.at and found.model(plan, "costs")
      or life and not life._family.is_compound and source
      or life
      or errors.raise("costs needs a life: give a known distribution, data or acceleration")
  end
  return optimal_size.optimal_size(fields)
end

-- A section takes the family and the shape of the life found before, unless it has its own.
local function inherit_shape(fields, life)
  if not (life and fields.time) or fields.shape or fields.sigma or fields.sd or fields.beta then return end
  local shape = distribution.as_weibull(life)
  if shape and not fields.distribution then
    fields.shape = shape
  elseif life._family.spread and (life.location or 0) == 0 and not fields.distribution then
    fields.distribution, fields[life._family.spread.name] = subjects.entry(life.family), life._spread
  end
end

function steps.run.demonstrate(plan)
  local fields, life = tables.merge({ seed = plan._sections.seed }, plan._sections.demonstration), found.life(plan)
  if not fields.prior then inherit_shape(fields, life) end
  fields.life = fields.life or life
  return demonstration.demonstration(fields)
end

-- Returns the acceleration factor at a section's `at`, or its confidence interval if the factor is an estimate.
local function factor_range(plan, section, at, confidence)
  local model = found.model(plan, section)
  local is_estimate = fitted_results.model_of(model) and relation.unknown_terms(model._relation)[1]
  return is_estimate and model:interval { of = "factor", at = at, confidence = confidence, method = "calibrated" }
    or model:factor(at)
end

-- A fitted shape or factor goes in as its interval, so that the test holds its risks over what the data allow.
local function requirement_fields(plan)
  local sections, life = plan._sections, found.life(plan)
  local fields = tables.merge({ seed = sections.seed }, sections.requirement)
  local spread, fitted = life and life._family.spread, life and life._fitted
  if fields.rank_by_data then
    fields.known = fitted or life or errors.raise("requirement.rank_by_data needs data, or a known distribution")
  end
  fields.rank_by_data = nil
  local had_shape = fields.shape or fields.sigma or fields.sd or fields.beta
  inherit_shape(fields, life)
  if not had_shape and spread and fitted and fields[spread.name] and fitted_results.estimates(fitted, spread.name) then
    fields[spread.name] = fitted:interval { of = spread.name, confidence = fields.confidence, method = "calibrated" }
  end
  if type(sections.distribution) == "function" and not fields.mtbf then
    fields.distribution = fields.distribution or sections.distribution
  end
  if schema.one_of("requirement", fields, { "at", "acceleration_factor" }, true) == "at" then
    fields.acceleration_factor, fields.at = factor_range(plan, "requirement", fields.at, fields.confidence), nil
  end
  return fields
end

function steps.run.qualify(plan) return qualify.qualify(requirement_fields(plan)) end

-- Hypotheses at use become the sets of lives that they could have on the stand.
local function move_to_stand(plan, fields)
  if plan._observations.at then
    errors.raise("hypotheses.at and observations.at cannot be given together: times are then seen on the stand")
  end
  schema.need("hypotheses", fields, { "h1", "consumer_risk" }, "with at")
  local resolved = hypotheses.resolve("hypotheses", fields)
  if
    distribution.is_estimate(resolved.h0 --[[@as Distribution]])
  then
    errors.raise("hypotheses.at is for lives that are stated. For a fitted h0, give observations.at")
  end
  hypotheses.accelerate(resolved, factor_range(plan, "hypotheses", fields.at, 1 - fields.consumer_risk))
  fields.h0, fields.h1, fields.at = resolved.h0, resolved.h1, nil
end

-- The fields of `sequential`, and the setting in which the plan runs it.
local function hypotheses_fields(plan)
  local fields = tables.merge({ seed = plan._sections.seed }, plan._sections.hypotheses)
  fields.h0 = fields.h0
    or found.life(plan)
    or errors.raise("hypotheses needs h0, or a life from distribution, data or acceleration")
  if fields.at then move_to_stand(plan, fields) end
  local at = plan._observations.at
  local model = at and found.model(plan, "observations")
  local stress = at and profile.condition(model._relation, "observations", "at", at)
  if found.is_under_profile(plan) then
    if plan._sections.test_run then
      errors.raise(
        "a test run needs constant stresses in observations.at. For a profile, give both hypotheses as "
          .. "model:life_under(profile)"
      )
    end
    -- Under a profile the acceleration factor changes with time. Its uncertainty is evaluated at the good product's
    -- median life.
    local h0 = hypotheses.resolve("hypotheses", fields).h0
    stress.time = found.as_seen(plan, h0._parts and model.life.median or h0.median)
  end
  return fields,
    {
      script = plan._script,
      is_side_by_side = plan._observations.data ~= nil or plan._sections.test_run ~= nil,
      at = at and { model = model, stress = stress },
    }
end

function steps.run.design(plan) return sequential.new(hypotheses_fields(plan)) end

steps.run.test_run = test_run.step

--- For each step that designs a test, a function that returns the test's hypotheses and risks without designing it. It
--- returns nil for a requirement with no design value, whose demonstration takes no time to design.
---@type table<string, fun(plan: Plan): RunTerms?>
steps.stated = {}

function steps.stated.qualify(plan)
  local stated = qualify.stated(requirement_fields(plan))
  return stated.h1 and stated --[[@as RunTerms]] or nil
end

function steps.stated.versus(plan) return { undesigned = versus.undesigned(versus_fields(plan)) } end

function steps.stated.design(plan)
  local fields, setting = hypotheses_fields(plan)
  local resolved, at = hypotheses.resolve("hypotheses", fields), setting.at
  resolved.at = at
  return {
    h0 = resolved.h0,
    h1 = resolved.h1,
    producer_risk = fields.producer_risk,
    consumer_risk = fields.consumer_risk,
    resolved = resolved,
    settings = {
      time_factor = at and relation.factor(at.model._relation, at.stress) or 1,
      max_units = fields.max_units or "none",
    },
  }
end

local function check_test_run(who, sections)
  if
    not (
      sections.test_run.test
      or sections.versus
      or sections.hypotheses
      or sections.requirement
      or sections.demonstration
    )
  then
    errors.raise("%s: test_run needs a test, from hypotheses, versus, requirement or demonstration", who)
  end
  if sections.test_run.kind and test_run.designing_step(sections) ~= "qualify" then
    errors.raise("%s: test_run.kind chooses among the tests of a requirement, and this plan runs another test", who)
  end
  if (sections.hypotheses or {}).log_file then
    errors.raise("%s: with test_run, log_file belongs there, and not in hypotheses", who)
  end
  for name in pairs(sections.observations or {}) do
    if name ~= "at" then
      errors.raise("%s: with test_run, its log holds the observations. Only observations.at may be given", who)
    end
  end
end

--- The steps that a plan's sections call for, but for `observe`.
---@param sections lifetest.plan.fields
---@return string[]
function steps.called_for(sections)
  local has_sample = sections.data and not data_are_accelerated(sections) and not sections.groups
  local wanted = {
    fit = sections.modes or has_sample and not (sections.kaplan_meier and not sections.distribution),
    survival = sections.kaplan_meier,
    assess = sections.assessment,
    rank = sections.families,
    compare = sections.groups,
    forecast = sections.forecast,
    versus = sections.versus,
    accelerate = sections.acceleration,
    size = sections.costs,
    demonstrate = sections.demonstration,
    qualify = sections.requirement,
    design = sections.hypotheses,
    test_run = sections.test_run,
  }
  for _, analysis in ipairs(analyses.ALL) do
    wanted[analysis.name] = sections[analysis.name] or analysis.is_implied and analysis.is_implied(sections)
  end
  return tables.map(steps.ORDER, function(name) return wanted[name] and name or nil end)
end

--- Checks the sections at once, each alone and then together, so that a slip shows before any long step runs.
---@param who string
---@param sections lifetest.plan.fields
function steps.check(who, sections)
  plan_sections.check_fields(who, sections)
  if
    sections.groups and not sections.groups.levels
    or sections.forecast and not (sections.forecast.fit or sections.acceleration or sections.degradation)
  then
    schema.need(who, sections, { "data" }, "to compare or to forecast")
  end
  if sections.test_run then check_test_run(who, sections) end
  if sections.fitting then schema.need(who, sections, { "data" }, "with fitting") end
  warn_of_unused_fitting(sections)
  if sections.observations then
    local way_out = (sections.requirement or sections.demonstration)
      and ". To run the test of a requirement or a demonstration, give test_run instead, and use --record"
    schema.need(who, sections, { "hypotheses" }, "to judge the observations" .. (way_out or ""))
  end
end

return steps
