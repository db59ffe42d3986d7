-- Turns the fields of a comparison into the request that every kind of test is designed for.
local errors = require "lifetest.base.errors"
local hypotheses = require "lifetest.design.rig.hypotheses"
local overall = require "lifetest.design.rig.overall"
local relation = require "lifetest.fit.accelerate.relation"
local rigs = require "lifetest.design.rig"
local schema = require "lifetest.base.schema"
local sets = require "lifetest.design.any_of"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class Request: Limits two hypotheses and two risks, with what a test of them may spend
---@field h0 Hypothesis the good product, under the test conditions
---@field h1 Hypothesis the bad product, under the test conditions
---@field producer number
---@field consumer number
---@field has_stands boolean whether the user limited the stands
---@field is_pass_fail boolean? the items only pass or fail, and a life that survives the time 1 stands for a pass
---@field lives { life: Distribution, side: 0|1, share: number }[] exact kinds average their needs over these
---@field study Study? the same hypotheses, prepared for simulation
---@field too_large string? the error that says why they are too close to be simulated
---@field doubt EstimateDoubt? what is uncertain in hypotheses that come from fits
---@field effort string how thoroughly final designs are simulated
---@field requirement table? from qualify, as in its result
---@field near CostedDesign? the same kind of test for a similar request, at whose size the search starts
---@field fixed CostedDesign|false|nil the fixed test once it has been designed, or false if there is none

local requests = {}

-- How many lives are taken along each range of a set that has one range, two, or more.
local LIVES_PER_RANGE = { 9, 5, 3 }

-- Without a limit on the stands, simulated kinds try up to this many for each unit of the fixed test.
local STANDS_PER_UNIT = 100

local function check_lives(who, lives)
  for _, member in ipairs(lives) do
    if member.life.mean == math.huge then
      errors.raise("%s: h%s has no finite mean, so tests run to failure have no expected cost", who, member.side)
    end
    if member.life:cdf(0) > 1e-4 then
      errors.raise(
        "%s: h%s gives some units a negative life, so a test has no duration. Use a family of positive lives",
        who,
        member.side
      )
    end
  end
end

--- Refuses costs for which no test is the cheapest.
---@param who string
---@param fields { costs: { unit: number }, stands: integer?, max_units: integer? }
function requests.check_costs(who, fields)
  if fields.costs.unit == 0 and not (fields.stands or fields.max_units) then
    errors.raise("%s: costs.unit is 0, so more units are never dearer and there is no finite optimum. Give stands", who)
  end
end

--- Returns the hypotheses under the test conditions, which means after any acceleration.
---@param who string
---@param fields Fields
---@return Hypotheses
function requests.resolve(who, fields)
  local resolved, factor = hypotheses.resolve(who, fields), fields.acceleration_factor
  if schema.one_of(who, fields, { "at", "acceleration_factor" }, true) == "at" then
    local model = types.class_of(fields.h0) == "acceleration" and fields.h0
      or errors.raise("%s: at needs an acceleration model as h0, to relate those stresses to use", who)
    resolved.at = { model = model, stress = relation.stresses(model._relation, who, "at", fields.at) }
    factor = model.ranges and model:factor(fields.at) or relation.factor(model._relation, resolved.at.stress)
  end
  hypotheses.check_ends(who, resolved)
  if factor ~= 1 then hypotheses.accelerate(resolved, factor) end
  return resolved
end

-- Lives spread evenly over each hypothesis. The shares of each hypothesis sum to 1.
local function spread_lives(h0, h1)
  local lives = {}
  for side, hypothesis in ipairs { h0, h1 } do
    local parts = sets.parts_of(hypothesis)
    for _, part in ipairs(parts) do
      local count = LIVES_PER_RANGE[math.min(#part.ranges, #LIVES_PER_RANGE)]
      for _, point in ipairs(sets.mesh(tables.map(part.ranges, function() return count end))) do
        local life = hypothesis._parts and sets.life_at(part, point) or hypothesis
        lives[#lives + 1] = { life = life, side = side - 1, share = point.share / #parts }
      end
    end
  end
  return lives
end

--- Calls a function. If it raises the error "too_large", this gives nil and that error's message.
---@param action function
---@param ... any
---@return any result
---@return string? message
function requests.unless_too_large(action, ...)
  local is_done, outcome = pcall(action, ...)
  if is_done then return outcome end
  if errors.code_of(outcome) ~= "too_large" then error(outcome, 0) end
  return nil, outcome
end

--- The request for some checked fields.
---@param who string
---@param fields Fields those of compare_plans, and from qualify also `requirement` and `is_pass_fail`
---@param effort "compared"|"quick" a quick request gives only a cost, and ignores the error of estimates
---@return Request
function requests.new(who, fields, effort)
  requests.check_costs(who, fields)
  local resolved = requests.resolve(who, fields)
  local study, too_large = requests.unless_too_large(
    rigs.study,
    who,
    tables.merge(fields, { h0 = resolved.h0, h1 = resolved.h1, seed = fields.seed })
  )
  local lives = spread_lives(resolved.h0, resolved.h1)
  check_lives(who, lives)
  local stands = fields.stands or math.min(types.limits.stands, STANDS_PER_UNIT * (study and study.size or math.huge))
  return {
    who = who,
    h0 = resolved.h0,
    h1 = resolved.h1,
    producer = fields.producer_risk,
    consumer = fields.consumer_risk,
    costs = fields.costs,
    stands = math.min(stands, fields.max_units or stands),
    has_stands = fields.stands ~= nil,
    deadline = fields.deadline or math.huge,
    max_units = fields.max_units,
    inspect_every = fields.inspect_every,
    is_pass_fail = fields.is_pass_fail,
    lives = lives,
    study = study,
    too_large = too_large,
    doubt = effort ~= "quick" and overall.doubt(resolved, fields.seed) or nil,
    effort = effort,
    requirement = fields.requirement,
  }
end

return requests
