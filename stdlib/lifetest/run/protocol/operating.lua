-- The operating characteristic of a test: its chance of passing, its units and its duration, against the true life.
-- The shape and the acceleration factor are known only to a range, so each figure is a range too.
local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local distribution = require "lifetest.life.distribution"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local likelihood = require "lifetest.run.likelihood_judge"
local lazy = require "lifetest.base.lazy"
local sets = require "lifetest.design.any_of"
local tables = require "lifetest.base.tables"
local terms = require "lifetest.run.protocol.terms"

local demonstrations = lazy.module "lifetest.design.demonstration"

--- The true life, as one number that a customer knows.
---@class LifeAxis
---@field label string
---@field bad number its value for a product that should fail
---@field good number? its value for a product that should pass
---@field is_reliability boolean? it is a probability, and not a time or a ratio
---@field has_mesh boolean? `lives` can give lives inside the assumed ranges, and not only those at their ends
---@field lives fun(value: number, mesh: Mesh?): { life: Distribution, reference: Distribution? }[] on the stands

---@alias Mesh { spread: integer, factor: integer } how many steps divide each of the assumed ranges
---@alias Span { low: number, high: number }
---@alias OperatingPoint { value: number, accept: Span, units: Span?, duration: Span?, role: "good"|"bad"|nil }

local operating = {}

-- Without a design value, the table goes as far as a product that is this much better than the requirement.
local USUAL_MARGIN = 4
-- The positions of the table's lives, where 0 is the bad product and 1 the good one.
local POSITIONS = { -0.4, 0, 0.25, 0.5, 0.75, 1, 1.4 }

-- A test often needs most for a shape in the middle of the range. So a table of exact figures looks inside the ranges.
-- The plot and simulated figures keep to the ends, since they would take too long.
local ENDS, INSIDE = { spread = 1, factor = 1 }, { spread = 8, factor = 2 }

local function ends(low, high) return low == high and { low } or { low, high } end

local function steps_of(low, high, count)
  if low == high or count == 1 then return ends(low, high) end
  return curves.grid(low, high, count, true)
end

-- The lives of the assumed ranges that have the given reliability at a time in service, or the given mean.
local function lives_with(design, level, mesh)
  mesh = mesh or ENDS
  local factor, assumed, cases = terms.factor(design) or { low = 1, high = 1 }, terms.families(design), {}
  for _, each in ipairs(assumed[1] and assumed or { { family = "exponential" } }) do
    for _, spread in ipairs(each.low and steps_of(each.low, each.high, mesh.spread) or { false }) do
      local fields = tables.merge(level, spread and { [each.parameter] = spread } or nil)
      local life = distribution.new(families[each.family], fields, "protocol")
      for _, speed in ipairs(steps_of(factor.low, factor.high, mesh.factor)) do
        cases[#cases + 1] = { life = distribution.scaled(life, 1 / speed) }
      end
    end
  end
  return cases
end

---@return LifeAxis
local function axis_of_requirement(design, requirement, context)
  if requirement.mtbf then
    return {
      label = blocks.timed("true MTBF", context),
      bad = requirement.mtbf,
      good = requirement.design_mtbf,
      has_mesh = true,
      lives = function(mean, mesh) return lives_with(design, { mean = mean }, mesh) end,
    }
  elseif requirement.design_reliability or not terms.families(design)[1] then
    return {
      label = "true reliability" .. (requirement.time and " at " .. terms.time(requirement.time, context) or ""),
      bad = requirement.reliability,
      good = requirement.design_reliability,
      is_reliability = true,
      has_mesh = true,
      lives = function(share, mesh)
        return lives_with(design, { reliability = share, time = requirement.time or 1 }, mesh)
      end,
    }
  end
  return {
    label = blocks.timed("true " .. terms.life_name(requirement.reliability), context),
    bad = requirement.time,
    good = requirement.design_time,
    has_mesh = true,
    lives = function(time, mesh)
      return lives_with(design, { reliability = requirement.reliability, time = time }, mesh)
    end,
  }
end

--- The lives of the reference in a test beside one. Their scale matters only on a rig that is inspected, where they
--- are taken to last about ten visits.
---@param design table a run's design
---@param spreads number[]
---@return Distribution[]
function operating.references(design, spreads)
  local assumed, time = terms.families(design)[1], 10 * (design.inspect_every or 1)
  return tables.map(spreads, function(spread)
    local fields = { reliability = 0.5, time = time, [assumed.parameter] = spread }
    return distribution.new(families[assumed.family], fields, "protocol")
  end)
end

---@return LifeAxis
local function axis_of_ratio(design)
  local references = operating.references(design, ends(design.shapes[1], design.shapes[#design.shapes]))
  local function lives(ratio)
    return tables.map(
      references,
      function(life) return { life = distribution.scaled(life, ratio), reference = life } end
    )
  end
  return { label = "new life over the reference's life", bad = design.ratio, good = 1, lives = lives }
end

local function corner_lives(hypothesis)
  local lives = {}
  for _, part in ipairs(sets.parts_of(hypothesis)) do
    tables.extend(lives, tables.map(sets.corners(part), function(corner) return sets.life_at(part, corner) end))
  end
  return lives
end

-- The two hypotheses need not have the same shape. So a point between them is represented by the lives of both, each
-- scaled to the value at that point.
---@return LifeAxis
local function axis_of_hypotheses(design, context)
  local bad, good = corner_lives(design.h1), corner_lives(design.h0)
  local stated = design.h1.parts and design.h1.parts[1].fields.reliability
  local reliability = type(stated) == "number" and stated or 0.5
  local is_constant_rate = distribution.as_weibull(bad[1]) == 1 and distribution.as_weibull(good[1]) == 1
  local function value_of(life) return is_constant_rate and life.mean or life:quantile(1 - reliability) end
  local name = is_constant_rate and "MTBF" or reliability == 0.5 and "median life" or terms.life_name(reliability)
  local axis = { bad = math.max(table.unpack(tables.map(bad, value_of))) }
  axis.good = math.min(table.unpack(tables.map(good, value_of)))
  axis.label =
    blocks.timed("true " .. name .. (design.h1.parts and terms.factor(design) and " on the stands" or ""), context)
  function axis.lives(value)
    local shapes = value == axis.bad and bad
      or value == axis.good and good
      or tables.extend({ table.unpack(bad) }, good)
    return tables.map(
      shapes,
      function(life) return { life = distribution.scaled(life, value / value_of(life) / (design.time_factor or 1)) } end
    )
  end
  return axis
end

--- What the test does if the units on the stands have a given life. Units and duration are missing where they do not
--- vary enough to be worth a figure, and the whole result is nil where it cannot be computed.
---@param run TestRun one that has its test
---@param life Distribution
---@param reference Distribution?
---@return { accept: number, units: number?, duration: number? }?
function operating.performance(run, life, reference)
  if run.design.card then
    local found = run.test:performance(life)
    local is_timed = not run.design.is_pass_fail and run.stands == run.test.stands
    return { accept = found.accept, units = found.expected_units, duration = is_timed and found.duration or nil }
  elseif run.kind == "demonstration" then
    local accept = demonstrations.accept(run.test, life)
    return accept and { accept = accept }
  end
  local simulated = likelihood.performance(run._timeline.judge, life, reference)
  if simulated and reference then simulated.duration = nil end
  if simulated and run.kind == "prst" and not run.inspect_every and (life.shape or 1) == (run.test.h0.shape or 1) then
    simulated.accept = life.family == run.test.h0.family and run.test:performance(life).accept or simulated.accept
  end
  return simulated
end

local function widened(span, value)
  if not value then return span end
  return { low = math.min(span and span.low or value, value), high = math.max(span and span.high or value, value) }
end

---@return OperatingPoint?
local function point_at(run, axis, value, mesh)
  local point = { value = value, role = value == axis.bad and "bad" or value == axis.good and "good" or nil }
  for _, case in ipairs(axis.lives(value, mesh)) do
    local found = operating.performance(run, case.life, case.reference)
    if not found then return nil end
    for _, name in ipairs { "accept", "units", "duration" } do
      point[name] = widened(point[name], found[name])
    end
  end
  return point
end

-- The value at a position, evenly in the logarithm of the time, or of the share that fails. It is rounded for a table.
local function value_at(axis, position, is_rounded)
  if position == 0 or position == 1 and axis.good then return position == 0 and axis.bad or axis.good end
  local function measure(value) return axis.is_reliability and 1 / (1 - value) or value end
  local from = measure(axis.bad)
  local to = axis.good and measure(axis.good) or USUAL_MARGIN * from
  local digits, exact =
    not is_rounded and 9 or math.abs(math.log(to / from)) < 0.5 and 3 or 2, from * (to / from) ^ position
  if not axis.is_reliability then return format.rounded_up(exact, digits) end
  return exact > 1.05 and 1 - format.rounded_up(1 / exact, digits) or nil
end

local function points_at(run, axis, positions, is_rounded, mesh)
  return tables.map(positions, function(position)
    local value = value_at(axis, position, is_rounded)
    return value and point_at(run, axis, value, mesh)
  end)
end

local function axis_of(design, context)
  local requirement = terms.requirement_of(design)
  return requirement and axis_of_requirement(design, requirement, context)
    or design.ratio and axis_of_ratio(design)
    or axis_of_hypotheses(design, context)
end

--- The lives on the stands at the ends of what is assumed, for a `good` product if there is one, and for a `bad` one.
---@param design table a run's design, which is not of a test beside a reference
---@return { good: Distribution[]?, bad: Distribution[] }
function operating.hypothesis_lives(design)
  local axis = axis_of(design, {})
  local function lives_at(value)
    return tables.map(axis.lives(value), function(case) return case.life end)
  end
  return { good = axis.good and lives_at(axis.good), bad = lives_at(axis.bad) }
end

--- True lives for a worked example: those of a product that is somewhat worse than a good one.
---@param run TestRun
---@param context ViewContext
---@return { life: Distribution, reference: Distribution? }
function operating.middling_case(run, context)
  local axis = axis_of(run.design, context)
  return axis.lives(value_at(axis, 0.75) or axis.bad)[1]
end

--- The table of a run's test and the finer `curve` of its plot, or nil if its chance of passing cannot be computed.
---@param run TestRun one that has its test
---@param context ViewContext
---@return table?
function operating.of(run, context)
  local axis = axis_of(run.design, context)
  local is_exact = terms.has_exact_chances(run)
  local looks_inside = is_exact and axis.has_mesh or false
  local points = points_at(run, axis, POSITIONS, true, looks_inside and INSIDE or ENDS)
  if not points[2] then return nil end
  local finer = curves.grid(POSITIONS[1], POSITIONS[#POSITIONS], is_exact and 36 or 12)
  return {
    label = axis.label,
    is_reliability = axis.is_reliability,
    is_exact = is_exact,
    looks_inside = looks_inside,
    points = points,
    curve = points_at(run, axis, finer),
  }
end

return operating
