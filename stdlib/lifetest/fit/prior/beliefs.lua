-- Reads the field `prior`: which parameters it speaks of, and the distribution that each is given.
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local of_distribution = require "lifetest.life.distribution.fields"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

--- What is believed of one parameter before the data are seen.
---@class Belief
---@field name string as in an interval, such as "shape" or "B10 life"
---@field request table what asks :interval for that quantity
---@field role "spread"|"life"|"slope"
---@field distribution Distribution of the quantity times `sign`
---@field sign integer -1 if the quantity is negative and its distribution is that of its size
---@field kind "parameter"|"exponential"|"quantile" as in src/prior/prior.h, and so are the next three
---@field index integer?
---@field unit number
---@field probability number?

local beliefs = {}

-- A range reaches this many standard deviations to each side, which leaves 99% inside it.
local HALF_WIDTH = 2.5758293035489

local ENDS = tables.merge(types.list(types.number, "a range { low, high }"), { is_range = true })
local BELIEF = types.either(ENDS, types.life, types.result("interval", "an interval"))
BELIEF.hint = function(value) return type(value) == "number" and "if it is known exactly, use fixed" or nil end
local PERCENTILE = types.record {
  { "p", types.probability, "The share failed.", required = true },
  { "life", BELIEF, "The life by which that share has failed.", required = true },
}

-- An interval keeps its own level, so its ends lie fewer standard deviations from its middle than a range's do.
local function ends_of(who, path, given)
  if not types.class_of(given) then return given[1], given[2], HALF_WIDTH end
  if given.side ~= "both" or given.upper - given.lower == math.huge then
    errors.raise("%s: the interval given as %s must have two finite ends", who, path)
  end
  return given.lower, given.upper, distribution.normal({ mean = 0, sd = 1 }):quantile((1 + given.confidence) / 2)
end

-- A range is a lognormal if its ends have one sign. Otherwise, or for a quantity that is a logarithm, it is a normal.
local function of_range(who, path, given, is_logarithm)
  local low, high, half_width = ends_of(who, path, given)
  if low == high then errors.raise("%s: the two ends of %s are equal. A value that is known is no prior", who, path) end
  if is_logarithm or low <= 0 and high >= 0 then
    return distribution.normal { mean = (low + high) / 2, sd = (high - low) / 2 / half_width }, 1
  end
  local from, to = math.log(math.abs(low)), math.log(math.abs(high))
  local sigma = math.abs(to - from) / 2 / half_width
  return distribution.lognormal { mu = (from + to) / 2, sigma = sigma }, low < 0 and -1 or 1
end

--- Completes a belief with the distribution that a user's range or distribution stands for.
---@param who string
---@param path string
---@param given any
---@param belief table all of a Belief but its distribution and sign
---@return Belief
function beliefs.new(who, path, given, belief)
  given = schema.value(who, path, BELIEF, given)
  local must_be_positive, life, sign = belief.kind ~= "parameter", given, 1
  if types.class_of(given) ~= "distribution" then
    life, sign = of_range(who, path, given, belief.name == "mu")
  end
  distribution.check_ends(who, path, life)
  if must_be_positive and (sign < 0 or life:cdf(0) > 0.004) then
    errors.raise("%s: %s must be positive, but this prior allows values of 0 or less", who, path)
  end
  return tables.merge(belief, { distribution = life, sign = sign, unit = sign * belief.unit })
end

local function parameter_belief(who, path, given, family, name)
  local is_spread = name ~= family.mu.name
  return beliefs.new(who, path, given, {
    name = name,
    request = { of = name },
    role = is_spread and "spread" or "life",
    kind = (is_spread or family.mu.to == math.log) and "exponential" or "parameter",
    unit = is_spread and family.spread.reverses and -1 or 1,
  })
end

local function quantile_belief(who, path, given)
  local percentile = schema.value(who, path, PERCENTILE, given)
  return beliefs.new(who, path .. ".life", percentile.life, {
    name = format.fill("B%s life", 100 * percentile.p),
    request = { quantile = percentile.p },
    role = "life",
    kind = "quantile",
    unit = 1,
    probability = percentile.p,
  })
end

--- The beliefs about a family's life and its spread, each of which may be missing.
---@param who string
---@param field string the name under which they were given
---@param family Family
---@param given Fields
---@param others string[] further names that it may have, which are left to the caller
---@return { life: Belief?, spread: Belief? }
function beliefs.of_family(who, field, family, given, others)
  local found, own = {}, tables.extend({ "quantile", family.mu.name }, { family.spread and family.spread.name })
  if given[1] then
    errors.raise("%s: say what the range in %s is of, as in { %s = { low, high } }", who, field, own[#own])
  end
  for _, key in ipairs(format.sorted_keys(given)) do
    local name, path = (of_distribution[family.name].aliases or {})[key] or key, field .. "." .. tostring(key)
    if tables.index_of(own, name) then
      local belief = name == "quantile" and quantile_belief(who, path, given[key])
        or parameter_belief(who, path, given[key], family, name)
      if found[belief.role] then
        errors.raise("%s: %s has both the %s and the %s. Give one", who, field, found[belief.role].name, belief.name)
      end
      found[belief.role] = belief
    elseif not tables.index_of(others, key) then
      local known = tables.extend(own, others)
      local text = "%s: there is no %s%s. For the %s, %s may have %s"
      errors.raise(text, who, path, errors.suggest(key, known), family.title, field, format.list(known, "or"))
    end
  end
  return found
end

--- The value of a belief's quantity that has a given probability below it.
---@param belief Belief
---@param share number
---@return number
function beliefs.quantile(belief, share)
  return belief.sign * belief.distribution:quantile(belief.sign < 0 and 1 - share or share)
end

--- The same on the scale of theta. For a percentile that is not its mu, but its logarithm.
---@param belief Belief
---@param share number
---@return number
function beliefs.parameter_at(belief, share)
  local value = belief.distribution:quantile(share)
  return (belief.kind == "parameter" and value or math.log(value)) / belief.unit
end

return beliefs
