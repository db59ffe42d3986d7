-- Warnings that catch real mistakes in an acceleration model.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local laws = require "lifetest.life.law"
local relation = require "lifetest.fit.accelerate.relation"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"

local SIGNIFICANT, FAR_IN_RANGES, FAR_IN_LIFE, LARGE_ENERGY = 0.05, 2, 1000, 5
-- Published exponents of the frequency of thermal cycles are about a third.
local LARGEST_FREQUENCY_EXPONENT = 1

-- ln(life) with one stress at `value` and the others in the middle of what was tested.
local function log_life_with(related, ranges, index, value)
  return core.log_life_ratio(
    related,
    tables.map(ranges, function(range, i) return i == index and value or (range[1] + range[2]) / 2 end)
  )
end

-- Returns the range of one stress over the levels that had failures. A level without one does not shorten an
-- extrapolation.
local function failing_range(fitted, index)
  local least, most = math.huge, -math.huge
  for _, level in ipairs(fitted._levels) do
    if (level.failed or 0) > 0 then
      least, most = math.min(least, level.stress[index]), math.max(most, level.stress[index])
    end
  end
  return least < most and not fitted._has_profiles and { least, most } or nil
end

-- Tells whether a term looks like the cycling frequency in Norris and Landzberg's law. That is a power law with a small
-- exponent, in a model that also has a temperature and another power law.
local function is_frequency(related, term)
  local powers = tables.map(related.laws, function(law) return laws.kinds[law].power end)
  local is_weak_power = laws.kinds[related.laws[term.first]].power and term.coefficient >= -LARGEST_FREQUENCY_EXPONENT
  return is_weak_power and #powers >= 2 and relation.thermal_term(related) ~= nil
end

local function check_stress(fitted, related, ranges, term)
  local i = term.first
  local name, law, use, least, most =
    related.names[i], related.laws[i], related.reference[i], ranges[i][1], ranges[i][2]
  local low, high = least, most
  if low == high then
    low, high = math.min(use, low), math.max(use, high)
  end
  if low == high then high = low + math.max(1e-3 * math.abs(low), 1e-9) end
  -- Life is expected to rise with some stresses. One is a quantity such as a thickness, which is tested below its value
  -- in use. Another is the frequency in Norris and Landzberg's law, since a faster cycle leaves less time for creep.
  local harsher_is_lower = law == "log_linear" and use > least or is_frequency(related, term)
  if not harsher_is_lower and log_life_with(related, ranges, i, high) > log_life_with(related, ranges, i, low) then
    result.warn(
      fitted,
      "life_rises",
      "Life rises with %s. Check that the levels are not swapped, and the sign of any known coefficient.",
      name
    )
  end
  local energy = laws.kinds[law].thermal and term.known and term.coefficient * laws.BOLTZMANN
  if energy and energy > LARGE_ENERGY then
    result.warn(
      fitted,
      "large_activation_energy",
      "An activation energy of %s eV is implausibly large. 1 eV is 96.5 kJ/mol.",
      energy
    )
  end
  local nearest = math.max(least, math.min(most, use))
  if term.known or nearest == use or least == most then return end
  local reach = math.abs(
    (core.law_term(law, use) - core.law_term(law, nearest)) / (core.law_term(law, most) - core.law_term(law, least))
  )
  local factor = math.exp(math.abs(log_life_with(related, ranges, i, use) - log_life_with(related, ranges, i, nearest)))
  if reach > FAR_IN_RANGES or factor > FAR_IN_LIFE then
    result.warn(
      fitted,
      "long_extrapolation",
      "A long extrapolation in %s: use lies %s times the tested range from the nearest level with failures, a factor "
        .. "of %s in life. "
        .. "The result rests on the law holding that far.",
      name,
      format.figure(reach, 2),
      format.figure(factor, 3)
    )
  end
end

---@param fitted Acceleration
---@param related Relation
return function(fitted, related)
  local ranges = fitted._ranges or tables.map(related.reference, function(use) return { use, use } end)
  for i in ipairs(related.names) do
    ranges = tables.merge(ranges, { [i] = failing_range(fitted, i) })
  end
  for _, term in ipairs(related.terms) do
    if not (term.second or term.level) then check_stress(fitted, related, ranges, term) end
  end
  if (fitted.common_shape.p_value or 1) < SIGNIFICANT then
    result.warn(
      fitted,
      "shapes_differ",
      "The shapes differ between levels (p = %s). The failure mode may change with stress, "
        .. "and then no one factor applies.",
      format.figure(fitted.common_shape.p_value, 2)
    )
  end
  if (fitted.lack_of_fit.p_value or 1) < SIGNIFICANT then
    result.warn(
      fitted,
      "law_does_not_fit",
      "The law does not fit the levels (p = %s). Try another law, or leave out the highest level.",
      format.figure(fitted.lack_of_fit.p_value, 2)
    )
  end
end
