-- What users give as hypotheses: lives, sets, fits, and h1 as a function of h0.
local distribution = require "lifetest.life.distribution"
local schema = require "lifetest.base.schema"
local sets = require "lifetest.design.any_of"
local types = require "lifetest.base.types"

---@class Hypotheses
---@field h0 Hypothesis the good product under the test conditions
---@field h1 Hypothesis
---@field life Distribution? h0 as it was given, if that was one life
---@field h1_of (fun(h0: Distribution): Hypothesis)? gives h1 as a function of h0
---@field other Hypothesis h1 as it was given
---@field scale number a known factor by which the test's lives are longer than those given
---@field at { model: Acceleration, stress: number[] }? the test runs at these stresses, and takes the model's factor
--- for the true one

local hypotheses = {}

local SET = types.result("life_set", "a set from any_of")
hypotheses.H0 = types.either(types.life, SET, types.fitted)
hypotheses.H1 = types.either(types.life, SET, types.func)

-- Detects an h1 that was made by scaling the fitted life of h0, and returns the function that does that scaling. Such
-- an h1 means "this fraction of the good life", whatever the good life truly is.
local function inferred_function(h0, h1)
  if not (h0._fitted and h1._is_estimate and h1.family == h0.family and h1._spread == h0._spread) then return nil end
  local ratio = math.exp(distribution.log_scale(h1) - distribution.log_scale(h0))
  return function(life) return distribution.scaled(life, ratio) end
end

local function ended(life) return rawget(life, "_ended") and life._ended() or life end

---@param who string
---@param fields { h0: Hypothesis|Fitted, h1: Hypothesis|function }
---@return Hypotheses
function hypotheses.resolve(who, fields)
  local class = types.class_of(fields.h0)
  local h0, h1 =
    (class == "fit" or class == "acceleration") and (rawget(fields.h0, "_steady") or fields.h0.life) or fields.h0,
    fields.h1
  h0 = ended(h0)
  local resolved = { h0 = h0, life = not h0._parts and h0 or nil, scale = 1 }
  if type(h1) == "function" then
    resolved.h1_of = function(life)
      return schema.value(who, "what the function h1 returns", types.either(types.life, SET), fields.h1(life))
    end
    h1 = resolved.h1_of(h0)
  else
    h1 = ended(h1)
    resolved.h1_of = inferred_function(h0, h1)
  end
  resolved.h1, resolved.other = h1, h1
  return resolved
end

--- Refuses hypotheses under which a unit may never fail.
---@param who string
---@param resolved Hypotheses
function hypotheses.check_ends(who, resolved)
  for _, side in ipairs { "h0", "h1" } do
    for _, part in ipairs(sets.parts_of(resolved[side])) do
      if part.life then distribution.check_ends(who, side, part.life) end
    end
  end
end

--- Converts the hypotheses from lives at use to lives under the accelerated test conditions.
---@param resolved Hypotheses
---@param factor number|number[]|lifetest.interval
function hypotheses.accelerate(resolved, factor)
  for _, side in ipairs { "h0", "h1" } do
    local is_one_life = type(factor) == "number" and not resolved[side]._parts
    resolved[side] = is_one_life and distribution.scaled(resolved[side], 1 / factor)
      or sets.any_of { resolved[side], acceleration_factor = factor }
  end
  if type(factor) == "number" then
    resolved.scale = 1 / factor
  else
    resolved.life, resolved.other = nil, resolved.h1
  end
end

return hypotheses
