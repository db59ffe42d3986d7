-- The chance that a run's test passes bad lots which lie outside its assumptions.
local distribution = require "lifetest.life.distribution"
local format = require "lifetest.base.format"
local if_wrong = require "lifetest.design.if_wrong"
local operating = require "lifetest.run.protocol.operating"
local terms = require "lifetest.run.protocol.terms"

-- The shapes of two products differ "a little" when one is this share of the other.
local SHAPE_GAP = 0.8

-- A test beside a reference assumes one shape for both, so what can be wrong is that their shapes differ. The new
-- product is then bad if its B10 life is only the stated share of the reference's.
local function of_two_shapes(run)
  local design, cases = run.design, {}
  local assumed, middle = terms.families(design)[1], math.sqrt(design.shapes[1] * design.shapes[#design.shapes])
  local lives = operating.references(design, { middle, middle * SHAPE_GAP, middle / SHAPE_GAP })
  local reference = table.remove(lives, 1)
  for _, other in ipairs(lives) do
    local life = distribution.scaled(other, design.ratio * reference:quantile(0.1) / other:quantile(0.1))
    local found = operating.performance(run, life, reference)
    local label = format.say(
      "A new product with %s of the reference's B10 life, whose %s is %s where the reference's is %s",
      format.percent(design.ratio),
      assumed.parameter,
      format.figure(other[assumed.parameter], 3),
      format.figure(middle, 3)
    )
    cases[#cases + 1] = found and { label = label, life = life, accept = found.accept }
  end
  return cases
end

---@param run TestRun one that has its test
---@return WrongLife[]
return function(run)
  local design, test = run.design, run.test
  if design.is_pass_fail then return {} end
  if design.ratio then return of_two_shapes(run) end
  if run.kind == "demonstration" then return test.if_wrong end
  if test.row and run.inspect_every == test.row.inspect_every then return test.row.if_wrong end
  local requirement = design.requirement or {}
  local assumed =
    { h0 = design.h0, h1 = design.h1, reliability = requirement.reliability, has_no_shape = design.is_pass_fail }
  return if_wrong(assumed, function(life)
    local found = operating.performance(run, distribution.scaled(life, 1 / (design.time_factor or 1)))
    return found and found.accept
  end)
end
