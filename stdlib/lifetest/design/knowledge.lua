-- What is known of a product, as a list of lives that are all equally likely. It may come from a fit, from a prior
-- alone, or be one known life.
local beliefs = require "lifetest.fit.prior.beliefs"
local conjugate = require "lifetest.fit.prior.conjugate"
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local engine = require "lifetest.fit.engine"
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local fits = require "lifetest.fit.fitted"
local priors = require "lifetest.fit.prior"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

--- One life that the product may have.
---@class PossibleLife
---@field in_service Distribution
---@field on_stands Distribution

---@class KnowledgeOptions
---@field seed integer
---@field factor { low: number, high: number }?
---@field at Stresses? the stresses on the stands, in place of a factor
---@field is_pass_fail boolean?
---@field trial_time number? the required time, if the test sees only whether each unit reaches it

local knowledge = {}

local COUNT = 6000
-- The multiples of these numbers, modulo 1, spread evenly and independently of each other and of their count.
local SPREAD_STEP, FACTOR_STEP = (math.sqrt(5) - 1) / 2, math.sqrt(2) - 1

local function each_share(make)
  local list = {}
  for i = 1, COUNT do
    list[i] = make((i - 0.5) / COUNT, (0.5 + i * SPREAD_STEP) % 1)
  end
  return list
end

local function lives_of_counts(who, given, trial_time)
  local prior = conjugate.of_counts(who, "known", given)
  if prior.passes and not trial_time then
    errors.raise(
      "%s: passes and failures say nothing of other times, so they need a test that lasts the required time",
      who
    )
  end
  return each_share(function(share) return conjugate.life_at(prior, share, trial_time) end)
end

local function lives_of_prior(who, given)
  local entry = schema.value(who, "known.distribution", types.family, given.distribution or subjects.entry("weibull"))
  local family, stated = families[subjects.name_of[entry]], tables.merge(given)
  local parameter = family.spread
  local name = parameter and parameter.name or ""
  local known_spread = type(stated[name]) == "number"
    and schema.value(who, "known." .. name, types.positive, stated[name])
  if known_spread then stated[name] = nil end
  local own = beliefs.of_family(who, "known", family, stated, { "distribution" })
  if not own.life or parameter and not (own.spread or known_spread) then
    local missing = own.life and name or "life, as in quantile = { p = 0.1, life = { low, high } }"
    errors.fail("improper_posterior", "%s: without data, known needs a prior for the %s", who, missing)
  end
  return each_share(function(share, other_share)
    local spread = parameter and parameter.to(known_spread or beliefs.quantile(own.spread, other_share)) or 1
    local mu = own.life.probability
        and priors.mu_with(family, spread, own.life.probability, beliefs.quantile(own.life, share))
      or beliefs.parameter_at(own.life, share)
    return distribution.from_handle(family, core.life(family.name, mu, spread, 0))
  end)
end

-- A fit of one family that has no prior gets the flat one. Any other model has draws of its own.
local function draws_of(who, fitted, seed)
  local model = fits.model_of(fitted) --[[@as ExposureModel?]]
  local flat = model and model.observations > 0 and priors.flat(model.steady or model)
  local draws = flat and engine.core_draws(flat, seed, COUNT)
    or fitted.method ~= "weibayes" and fits.draws(fitted, seed)
  return draws
    or errors.fail(
      "no_estimate",
      "%s: this fit sets no limits to the life. Fit data that have failures, or give the fit a prior",
      who
    )
end

local function drawn_lives(life, draws)
  return tables.map(draws, function(draw)
    local is_made, drawn = pcall(fits.drawn_life, life, draw)
    return is_made and drawn or false
  end)
end

-- The lives in service, and if `at` is given, the same ones at those stresses.
local function lives_of(who, known, options)
  local class = types.class_of(known)
  if options.at and class ~= "acceleration" then errors.raise("%s: at needs an acceleration model as known", who) end
  if not class and known.failures and (known.passes or not options.is_pass_fail) then
    return lives_of_counts(who, known, options.is_pass_fail and 1 or options.trial_time)
  elseif options.is_pass_fail and class ~= "distribution" then
    errors.raise(
      "%s: these items only pass or fail, so give known as counts, such as { passes = 40, failures = 1 }",
      who
    )
  end
  if not class then return lives_of_prior(who, known) end
  local life = class == "distribution" and known or rawget(known, "_steady") or rawget(known, "life")
  if not life then errors.raise("%s: known must have a life, and %s has none", who, getmetatable(known).noun) end
  local stressed = options.at and known:life_at(options.at)
  if class == "distribution" or not life._fitted then return { life }, stressed and { stressed } end
  local draws = draws_of(who, life._fitted, options.seed)
  return drawn_lives(life, draws), stressed and (stressed._fitted and drawn_lives(stressed, draws) or nil)
end

--- The possible lives. A factor that is a range is taken as evenly spread over the logarithms of that range.
---@param who string
---@param known any a checked field `known`
---@param options KnowledgeOptions
---@return PossibleLife[]
function knowledge.lives(who, known, options)
  local factor = options.factor or { low = 1, high = 1 }
  local in_service, at_stresses = lives_of(who, known, options)
  if options.at and not at_stresses then
    local value = known:factor(options.at)
    factor = { low = value, high = value }
  end
  if not in_service[2] and factor.low < factor.high and not at_stresses then
    in_service = each_share(function() return in_service[1] end)
  end
  return tables.map(in_service, function(life, i)
    local speed = factor.low * (factor.high / factor.low) ^ ((0.5 + i * FACTOR_STEP) % 1)
    local on_stands = life and (speed == 1 and life or distribution.scaled(life, 1 / speed))
    if at_stresses then on_stands = life and at_stresses[i] end
    return on_stands and { in_service = life, on_stands = on_stands } or nil
  end)
end

return knowledge
