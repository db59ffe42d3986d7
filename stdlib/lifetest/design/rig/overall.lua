-- When a hypothesis or an acceleration factor is estimated from data, the true life may differ from the estimate. The
-- overall risks allow for that: they are the test's risks averaged over true lives that are drawn from the fits. For a
-- set of lives, that average is taken at several of its lives, and the worst is given.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local fitted_results = require "lifetest.fit.fitted"
local format = require "lifetest.base.format"
local relation = require "lifetest.fit.accelerate.relation"
local result = require "lifetest.base.result"
local rigs = require "lifetest.design.rig"
local sets = require "lifetest.design.any_of"
local tables = require "lifetest.base.tables"

local overall = {}

-- This many lives are taken along each range of a set that is not an estimate.
local POSITIONS = 4
-- A life that is stretched by more than e to this power is outside the range of numbers.
local LONGEST_STRETCH = 600

-- Overall risks are "far above" the stated ones when they exceed them by this factor and by this much.
local FAR_FACTOR, FAR_AMOUNT = 1.5, 0.01

local WAYS_OUT = "Test more reference units, widen the gap between good and bad, run the new product beside the "
  .. "old one with versus, or state a requirement with qualify."

-- Gives a function from a fit to its draws, or to nil if it has none. Each fit has its own random numbers.
local function drawer(seed)
  local by_fit, fits = {}, 0
  return function(fitted)
    if by_fit[fitted] == nil then
      by_fit[fitted], fits = fitted_results.draws(fitted, seed + fits) or false, fits + 1
    end
    return by_fit[fitted] or nil
  end
end

-- A shorter list of draws is used again from its start.
local function cycled(list, index) return list[(index - 1) % #list + 1] end

local function has_estimated_factor(at)
  return at and fitted_results.model_of(at.model) and relation.unknown_terms(at.model._relation)[1] and true
end

--- Returns two lists: phrases for what the hypotheses take from fits, and the fits themselves. An estimate whose fit is
--- unknown is listed as false.
---@param resolved Hypotheses
---@return string[] assumptions
---@return Fitted[] fits
local function list_estimates(resolved)
  local words, ranges, fits = {}, {}, {}
  local function add(word, fitted, list)
    list = list or words
    if not tables.index_of(list, word) then list[#list + 1] = word end
    fits[#fits + 1] = fitted or false
  end
  if resolved.life and distribution.is_estimate(resolved.life) then
    add("the fitted good life", resolved.life._fitted)
  end
  for side, hypothesis in ipairs { resolved.h0, resolved.h1 } do
    for _, part in ipairs(sets.parts_of(hypothesis)) do
      local is_traced = resolved.life and (side == 1 or resolved.life._fitted)
      if part.is_estimate and not is_traced and not words[1] then
        add(side == 1 and "the fitted good life" or "the fitted bad life")
      end
      for _, range in ipairs(part.ranges) do
        if range.interval then add("the " .. range.name:gsub("_", " "), range.interval._fitted, ranges) end
      end
    end
  end
  local at = resolved.at
  if at and (has_estimated_factor(at) or at.model._levels[1] and not fitted_results.model_of(at.model)) then
    add("the acceleration factor", fitted_results.model_of(at.model) and at.model)
  end
  local clauses = { words[1] and format.list(words) .. " were exactly right" }
  clauses[#clauses + 1] = ranges[1] and format.list(ranges) .. " surely lay within the range"
  return clauses, fits
end

-- Returns a function that takes the number of a draw, and returns a true life and the log of a factor on that life.
-- `drawn` has the draws of each range that is an estimate. Making a life is slow, so a drawn acceleration factor is
-- returned as that factor, and not built into a new life.
local function truth_at(part, point, drawn)
  local steady, varying, factors = {}, {}, nil
  for i, range in ipairs(part.ranges) do
    steady[range.name] = sets.along(range, point[i])
    if drawn[i] and range.name == "acceleration_factor" then
      steady[range.name], factors = nil, drawn[i]
    else
      varying[range.name] = drawn[i] or nil
    end
  end
  local steady_life = sets.life_with(part, steady)
  return function(index)
    local values = next(varying) and tables.merge(steady)
    for name, draws in pairs(varying) do
      values[name] = cycled(draws, index)
    end
    return values and sets.life_with(part, values) or steady_life, factors and -math.log(cycled(factors, index))
  end
end

-- Lists such a function for each of several lives of a hypothesis.
local function truths_of(hypothesis, draws_of)
  local truths = {}
  for _, part in ipairs(sets.parts_of(hypothesis)) do
    local drawn = tables.map(
      part.ranges,
      function(range)
        return range.interval and fitted_results.drawn_values(range.interval, draws_of(range.interval._fitted)) or false
      end
    )
    for _, point in
      ipairs(sets.mesh(tables.map(part.ranges, function(range) return range.interval and 1 or POSITIONS end)))
    do
      truths[#truths + 1] = truth_at(part, point, drawn)
    end
  end
  return truths
end

local function true_lives(resolved, side, draws_of)
  local life = resolved.life
  local fitted = life and life._fitted
  if not fitted or side == "h1" and (not resolved.h1_of or resolved.other._parts) then
    return truths_of(side == "h1" and resolved.other or life or resolved.h0, draws_of),
      (side == "h1" or life) and resolved.scale or 1
  end
  local function truth(index)
    local drawn = fitted_results.drawn_life(life, cycled(draws_of(fitted), index))
    return side == "h1" and resolved.h1_of(drawn) or drawn
  end
  return { truth }, resolved.scale
end

-- For each side, lists of true lives as the test would see them. A draw so extreme that it makes no life is left out.
local function draw_truths(resolved, fits, seed)
  local draws_of, count, lists, at = drawer(seed), 0, {}, resolved.at
  for _, fitted in ipairs(fits) do
    local own = fitted and draws_of(fitted)
    if not own then return nil end
    count = math.max(count, #own)
  end
  local shifts = {}
  for index = 1, has_estimated_factor(at) and count or 0 do
    local slopes = fitted_results.drawn_slopes(at.model, cycled(draws_of(at.model), index))
    shifts[index] = relation.log_life_ratio_with(at.model._relation, at.stress, slopes)
      + math.log(relation.factor(at.model._relation, at.stress))
  end
  for _, side in ipairs { "h0", "h1" } do
    local truths, scale = true_lives(resolved, side, draws_of)
    lists[side] = tables.map(truths, function(truth)
      local handles = {}
      for index = 1, count do
        core.checkpoint()
        local is_made, life, stretch = pcall(truth, index)
        stretch = (stretch or 0) + math.log(scale) + (shifts[index] or 0)
        handles[#handles + 1] = is_made
            and math.abs(stretch) < LONGEST_STRETCH
            and core.stretched(life._handle, stretch)
          or nil
      end
      return #handles > 0.99 * count and handles or nil
    end)
    if #lists[side] < #truths then return nil end
  end
  return lists
end

---@class EstimateDoubt what is uncertain in two hypotheses
---@field assumption string
---@field truths { h0: userdata[][], h1: userdata[][] }? true lives drawn from the fits, or nil if there are none

--- What is uncertain in the hypotheses. The result is nil if nothing is an estimate.
---@param resolved Hypotheses
---@param seed integer
---@return EstimateDoubt?
function overall.doubt(resolved, seed)
  local words, fits = list_estimates(resolved)
  return words[1] and { assumption = format.list(words), truths = draw_truths(resolved, fits, seed) }
end

--- Returns a procedure's risks, averaged over the true lives, or nil if they cannot be simulated.
---@param doubt EstimateDoubt
---@param study Study
---@param procedure Procedure
---@return { producer: number, consumer: number }?
function overall.risks(doubt, study, procedure)
  if not doubt.truths then return nil end
  local risks = { producer = 0, consumer = 0 }
  for side, party in pairs { h0 = "producer", h1 = "consumer" } do
    for _, lives in ipairs(doubt.truths[side]) do
      local performance = rigs.simulate(study, procedure, lives, {})
      if not performance then return nil end
      risks[party] = math.max(risks[party], side == "h0" and performance.reject or performance.accept)
    end
  end
  return risks
end

--- Whether an overall risk should be warned of.
---@param risk number
---@param stated number
---@return boolean
function overall.is_far_above(risk, stated) return risk > FAR_FACTOR * stated and risk > stated + FAR_AMOUNT end

--- Warns that the overall risks are unknown, or far above the stated ones.
---@param target Result
---@param doubt EstimateDoubt
---@param risks { producer: number, consumer: number }?
---@param stated { producer: number, consumer: number }
function overall.warn(target, doubt, risks, stated)
  if not risks then
    result.warn(
      target,
      "overall_risks_unknown",
      "The risks are those if %s. The overall risks are higher, and could not be found: that takes the fit itself as "
        .. "h0, with data that allow intervals, and h1 as a function of it.",
      doubt.assumption
    )
  elseif
    overall.is_far_above(risks.producer, stated.producer) or overall.is_far_above(risks.consumer, stated.consumer)
  then
    result.warn(
      target,
      "high_overall_risks",
      "With the error of the estimates, the overall risks are %s (producer) and %s (consumer), far above the stated "
        .. "%s and %s. %s",
      format.percent(risks.producer, 2),
      format.percent(risks.consumer, 2),
      format.percent(stated.producer),
      format.percent(stated.consumer),
      WAYS_OUT
    )
  end
end

return overall
