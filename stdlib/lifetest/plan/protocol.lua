-- A plan's protocol: which of its tests is described, and what the plan knows of the sources of its assumptions.
local blocks = require "lifetest.render.blocks"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local paths = require "lifetest.base.paths"
local render = require "lifetest.render"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local test_run = require "lifetest.plan.test_run"

local json = lazy.module "lifetest.render.json"
local protocols = lazy.module "lifetest.run.protocol"

local plan_protocol = {}

local function data_words(sample)
  local counts = format.say("%s among %s", format.count(sample.failed, "failure"), format.count(sample.units, "unit"))
  return sample.source and sample.source.path and format.fill("%s (%s)", paths.name(sample.source.path), counts)
    or counts
end

-- Returns where the plan's fitted assumptions came from. An assumption that the section states itself is not listed.
local function fitted_sources(plan, section)
  local model, sources = plan.results.accelerate, {}
  local fitted = model and model.data and model or plan.results.fit
  local with_prior = fitted and rawget(fitted, "prior") and ", with a prior that the plan states" or ""
  local states_shape = section.shape or section.sigma or section.sd or section.beta or section.h0
  if fitted and fitted.data and not states_shape then
    sources.shape = "Fitted to " .. data_words(fitted.data) .. with_prior
  end
  if model and (section.at or plan._observations.at) then
    sources.factor = model.data and "An acceleration model fitted to " .. data_words(model.data) .. with_prior
      or "The acceleration law, with the coefficients that the plan states"
  end
  return sources
end

--- The plan's `protocol` section, with what the plan itself knows filled in.
---@param plan Plan
---@return TermsContext
function plan_protocol.context(plan)
  local sections, given = plan._sections, plan._sections.protocol or {}
  local section = sections.hypotheses or sections.requirement or sections.demonstration or sections.versus or {}
  local at, model = section.at or plan._observations.at, plan.results.accelerate
  local conditions = at
    and model
    and format.fill("%s on test, against %s in service", blocks.value(at), blocks.value(model.use))
  return tables.merge({ time_unit = sections.time_unit, conditions = conditions }, given, {
    sources = tables.merge(fitted_sources(plan, section), given.sources),
  })
end

-- The same test before anything was observed.
local function unobserved(test)
  if not (test.steps and test.steps[1]) then return test end
  local copy = {}
  for key, value in next, test do
    copy[key] = value
  end
  copy.steps, copy.decision = {}, "continue"
  return setmetatable(copy, getmetatable(test))
end

-- A test that is no life test has a protocol if its subject has a file of that name.
local function other_test(plan)
  return tables.map(plan._steps, function(name)
    local class = getmetatable(plan.results[name])
    return subjects.part(class.declaration.subject, "protocol")[class.class_name] and plan.results[name]
  end)[1]
end

local function test_fields(plan)
  local results, given = plan.results, plan._sections.test_run
  if given then
    local run = results.test_run
    local row = results.qualify and run.test.row
    return { test = run.test, stands = given.stands or row and row.stands, inspect_every = run.inspect_every }
  end
  local one_at_a_time = results.design or results.versus
  if one_at_a_time then
    return { test = unobserved(one_at_a_time), stands = not plan._observations.data and 1 or nil }
  end
  local test = other_test(plan) or results.qualify and test_run.row_asked(plan) or results.demonstrate
  return test and { test = test }
end

-- Earlier data give the chance of passing, if they have failures or a prior. A test beside a reference needs to know
-- both products, so only the user can state that.
local function knowledge_of(plan)
  local sections, model = plan._sections, plan.results.accelerate
  local fitted = model and model.data and model or plan.results.fit
  local is_usable = fitted
    and fitted.life
    and fitted.life._fitted
    and (fitted.data.failed > 1 or rawget(fitted, "prior"))
  if not is_usable or sections.versus or (sections.protocol or {}).known then return nil end
  local at = (sections.hypotheses or sections.requirement or {}).at or plan._observations.at
  if at and (at[1] or at.profile) and fitted ~= model then return nil end
  if fitted == model then return { known = model, at = at, is_optional = true } end
  return { known = fitted, acceleration_factor = at and model:factor(at), is_optional = true }
end

local function check_same_as_begun(plan, protocol)
  local run = plan.results.test_run
  if not (run and run.events[1]) or run.fingerprint == protocol.fingerprint then return end
  errors.fail(
    "log_mismatch",
    "the test in %s began under the protocol with the fingerprint %s, and keeps that design. The plan as it stands "
      .. "would design another test (%s), so it cannot print that protocol again. Use the copy that was signed",
    run.log_file or "this run",
    run.fingerprint,
    protocol.fingerprint
  )
end

local function protocol_of(plan)
  local sections, fields = plan._sections, test_fields(plan)
  if not fields then return nil end
  local protocol = protocols.new(tables.merge(knowledge_of(plan), plan_protocol.context(plan), fields, {
    title = plan.name,
    part = sections.part,
    author = sections.author,
    date = sections.date,
    comparison = plan.results.qualify,
  }))
  check_same_as_begun(plan, protocol)
  return protocol
end

--- The protocols of those plans that have a test, as one document. All their steps must have run.
---@param plans Plan[]
---@param kind string
---@return string
function plan_protocol.render(plans, kind)
  local all = tables.map(plans, protocol_of) --[[@as lifetest.protocol[] ]]
  if not all[1] then
    local advice = "Give it a section such as requirement"
    errors.raise("the plan %s has no test, so it has no protocol. %s", errors.show(plans[1].name), advice)
  end
  if kind == "json" then return json.encode(json.object { { "format", 1 }, { "protocols", all } }) .. "\n" end
  return render.each(all, kind, function(protocol) return render.document(protocol, {}, render.HAS_PLOTS[kind]) end)
end

return plan_protocol
