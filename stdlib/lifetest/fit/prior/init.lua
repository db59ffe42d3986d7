-- Fits with a prior. The family model gains a `posterior`, from which the engine then answers.
local beliefs = require "lifetest.fit.prior.beliefs"
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local laws = require "lifetest.life.law"
local tables = require "lifetest.base.tables"

local priors = {}

local function is_thermal(related, term) return not term.second and laws.kinds[related.laws[term.first]].thermal end

---@param model FamilyModel
---@return Term[]
local function unknown_terms(model)
  return tables.map(
    model.relation and model.relation.terms or {},
    function(term) return not term.known and term or nil end
  )
end

-- A coefficient's prior has the name of its stress, and is in the terms of its law, so a thermal one is in eV. It may
-- also be the range in the law itself, and that of the model's one thermal law may be named activation_energy.
local function slope_belief(who, model, term, given, has_energy)
  local unit = is_thermal(model.relation, term) and laws.BOLTZMANN or 1
  local name = unit ~= 1 and has_energy and "activation_energy" or term.name
  local stated = tables.extend({ given[term.name] }, { name ~= term.name and given[name] or nil })
  stated[#stated + 1] = term.range and { term.range[1] * unit, term.range[2] * unit }
  if stated[2] then errors.raise("%s: the coefficient of %s is given two priors. Give it one", who, term.name) end
  if not stated[1] then return nil end
  if name == term.name and unit ~= 1 then
    errors.raise("%s: a prior for an activation energy needs one thermal law, which is in no product", who)
  end
  local belief = { name = name, request = { of = name }, role = "slope", kind = "parameter", unit = unit }
  return beliefs.new(who, "prior." .. name, stated[1], belief)
end

-- The model's beliefs in the order of theta, with false for a parameter that has none.
local function beliefs_of(who, model, given)
  local family, terms, list = families[model.family], unknown_terms(model), {}
  local names = tables.map(terms, function(term) return term.name end)
  local has_energy =
    tables.map(model.kind.quantities(model), function(each) return each.name == "activation_energy" or nil end)[1]
  local own =
    beliefs.of_family(who, "prior", family, given, tables.extend(names, { has_energy and "activation_energy" }))
  local held = model.mu and own.life or model.spread and own.spread
  if held then errors.raise("%s: the %s cannot have a prior, since fixed holds it", who, held.name) end
  if not model.mu then list[1] = own.life or false end
  if family.spread and not model.spread then list[#list + 1] = own.spread or false end
  for _, term in ipairs(terms) do
    list[#list + 1] = slope_belief(who, model, term, given, has_energy) or false
  end
  local has_any = false
  for i, belief in ipairs(list) do
    if belief then
      belief.index, has_any = i - 1, true
    end
  end
  if not has_any then errors.raise("%s: prior is empty. Give it a range, as in { shape = { 1.5, 3 } }", who) end
  return list, own
end

local function refuse(who, template, ...)
  errors.fail(
    "improper_posterior",
    "%s: the posterior is improper, so there is no estimate: %s",
    who,
    format.fill(template, ...)
  )
end

local LIFE_ADVICE = "Add a prior for the life, as in quantile = { p = 0.1, life = { low, high } }"

-- A flat prior for the spread needs one timed failure more than there are other parameters with flat priors.
local function check_counts(who, model, list, own)
  local sample, spread = model.sample, not model.spread and families[model.family].spread
  if sample.failed == 0 and not own.life and not model.mu then
    refuse(who, "the data have no failure, so nothing limits how long the life may be. %s", LIFE_ADVICE)
  end
  local needed = #tables.map(list, function(belief) return not belief or nil end)
  if spread and not own.spread and sample.failed < needed then
    local text = "with %s, nothing limits the %s. Add a prior for it, as in %s = { low, high }, or hold it with fixed"
    refuse(
      who,
      text,
      sample.failed == 0 and "no failure" or "only " .. format.count(sample.failed, "failure"),
      spread.name,
      spread.name
    )
  end
end

-- The same model with each spread and slope that has a prior held at that prior's median.
local function held_at_medians(model, list)
  local held, terms, first = tables.merge(model), unknown_terms(model), #list - #unknown_terms(model)
  local all_terms = model.relation and tables.merge(model.relation.terms)
  for i, belief in ipairs(list) do
    local median = belief and beliefs.parameter_at(belief, 0.5)
    if belief and belief.role == "spread" then held.spread = math.exp(median) end
    if belief and belief.role == "slope" then
      local term = terms[i - first]
      all_terms[tables.index_of(all_terms, term)] = tables.merge(term, { known = true, coefficient = median })
    end
  end
  held.relation = model.relation and tables.merge(model.relation, { terms = all_terms })
  return held
end

local function names_without_prior(model, list)
  local family, names = families[model.family], { not model.mu and "the life" or nil }
  names[#names + 1] = family.spread and not model.spread and "the " .. family.spread.name or nil
  tables.extend(names, tables.map(unknown_terms(model), function(term) return "the coefficient of " .. term.name end))
  return tables.map(names, function(name, i) return not list[i] and name or nil end)
end

local function refuse_undetermined(who, model, list)
  local missing = names_without_prior(model, list)
  if not missing[1] then
    errors.fail(
      "no_convergence",
      "%s: the posterior could not be integrated. Check that the prior allows the data",
      who
    )
  end
  refuse(who, "the data do not determine all that has no prior. Add a prior for %s", format.list(missing, "or"))
end

-- Where the search for the mode starts: at the priors' medians, with the rest fitted to the data if that can be done.
local function start_of(who, model, list, own)
  local held, family = held_at_medians(model, list), families[model.family]
  local found, status = core.fit(held, "likelihood")
  if not found and not own.life then
    if status == "no_survival" then refuse(who, "no unit is known to have survived any time. %s", LIFE_ADVICE) end
    refuse_undetermined(who, model, list)
  end
  local life, slopes, theta = found and core.describe(found.life), found and found.slopes or {}, {}
  local typical = own.life and beliefs.quantile(own.life, 0.5)
  local spread = held.spread or life and life._spread or family.is_linear and math.abs(typical) / 3 or 1
  if not model.mu then
    theta[1] = life and life._mu
      or own.life.kind ~= "quantile" and beliefs.parameter_at(own.life, 0.5)
      or priors.mu_with(family, spread, own.life.probability, typical - (model.location or 0))
  end
  theta[#theta + 1] = family.spread and not model.spread and math.log(spread) or nil
  for i = #theta + 1, #list do
    theta[i] = list[i] and beliefs.parameter_at(list[i], 0.5) or table.remove(slopes, 1) or 0
  end
  return theta
end

--- The mu at which a life of a given spread has a given quantile.
---@param family Family
---@param spread number in the core's form
---@param probability number
---@param time number
---@return number
function priors.mu_with(family, spread, probability, time)
  local standard = core.quantile(core.life(family.name, 0, spread, 0), probability)
  return family.is_linear and time - standard or math.log(time / standard)
end

--- The kind of a model that has a posterior: its bounds are credible, and its forecasts use its own draws.
---@param kind ModelKind
---@return ModelKind
function priors.kind_of(kind)
  return tables.merge(kind, { method = "credible", has_bootstrap = true, forecast_lives = false, draws = false })
end

--- A family model with its posterior: its own, or else that of flat priors. It is nil if the data are too few for that,
--- and for any other model.
---@param model FamilyModel
---@return FamilyModel?
function priors.flat(model)
  if model.posterior then return model end
  if model.kind.name ~= "family" or model.least_gap or not model.kind.quantities(model)[1] then return nil end
  local estimate = core.estimate(model, core.solution())
  local posterior = estimate and model.sample.failed >= #estimate.theta and core.posterior(model, {}, estimate.theta)
  return posterior and tables.merge(model, { posterior = posterior }) or nil
end

local function median_of(model, index)
  local request = { target = "parameter", argument = index, method = "likelihood", tail = 0.25 }
  return assert(core.interval(model, core.solution(), request)).estimate
end

--- A family model with the posterior that its data and the priors give, and its estimate, which has the posterior
--- median of each parameter.
---@param who string
---@param model FamilyModel
---@param given Fields the field `prior`
---@return FamilyModel
---@return FamilyEstimate
function priors.estimate(who, model, given)
  if model.least_gap then
    errors.raise("%s: with a prior, a minimum life cannot be estimated. If you know it, give it in fixed", who)
  end
  local list, own = beliefs_of(who, model, given)
  check_counts(who, model, list, own)
  local stated = tables.map(list, function(belief) return belief or nil end) ---@type Belief[]
  local for_core = tables.map(
    stated,
    function(each) return tables.merge(each, { distribution = each.distribution._handle }) end
  )
  local posterior = core.posterior(model, for_core, start_of(who, model, list, own))
    or refuse_undetermined(who, model, list)
  local made = tables.merge(model, { kind = priors.kind_of(model.kind), posterior = posterior, beliefs = stated })
  local theta = tables.map(list, function(_, i) return median_of(made, i - 1) end)
  return made,
    {
      life = model.kind.life(model, theta)._handle,
      log_likelihood = core.log_likelihood_at(model, theta),
      slopes = model.kind.slopes and model.kind.slopes(model, theta),
    }
end

return priors
