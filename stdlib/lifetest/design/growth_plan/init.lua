-- Plans a test of reliability growth. The failures are a power-law process whose shape is 1 less the growth rate, and
-- the test passes if Crow's lower bound on the final MTBF reaches the required one. src/repair/crow.h has the chances.
local core = require "lifetest.core"
local declared = require "lifetest.design.growth_plan.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local progress = require "lifetest.design.growth_plan.progress"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"

local methods = {}

local MOST_FAILURES, USUAL_CHANCE, HIGH_GROWTH_RATE, CURVE_ROWS = 1e5, 0.8, 0.6, 10
local MARGINS = { 0.7, 0.85, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4 }

local function failures_by(self, time)
  return time / (self.initial_mtbf * (time / self.initial_time) ^ self.growth_rate)
end

local function curve_at(self, time) return time / failures_by(self, time) / (1 - self.growth_rate) end

local function time_to_reach(self, mtbf)
  return self.initial_time * (mtbf * (1 - self.growth_rate) / self.initial_mtbf) ^ (1 / self.growth_rate)
end

function methods:mtbf_at(time)
  time = schema.argument(declared["growth_plan:mtbf_at"], time)
  return time < self.initial_time and self.initial_mtbf or curve_at(self, time)
end

local GrowthPlan = result.class(declared.classes.growth_plan, methods)

-- The chance of passing a test of some length, if the final MTBF is the given one and the growth rate is as planned.
local function chance_with(self, time, mtbf)
  local failures = time / (mtbf * (1 - self.growth_rate))
  return errors.solved("growth_plan", core.chance_of_showing(failures, mtbf / self.required_mtbf, self.confidence))
end

-- The least test time that has a chance of passing, by bisection on its logarithm. It is nil if that is too long.
local function time_for_chance(self, wanted)
  local function is_enough(time) return chance_with(self, time, curve_at(self, time)) >= wanted end
  local too_short, enough = self.initial_time, self.initial_time
  while not is_enough(enough) do
    too_short, enough = enough, 2 * enough
    if failures_by(self, enough) > MOST_FAILURES or enough == math.huge then return nil end
  end
  while enough > too_short * (1 + 1e-5) do
    local middle = math.sqrt(too_short) * math.sqrt(enough)
    if is_enough(middle) then
      enough = middle
    else
      too_short = middle
    end
  end
  return format.rounded_up(enough, 4)
end

-- The first phase for which the initial MTBF is also the mean time to the first failure, which is Weibull.
local function implied_initial_time(fields)
  local shape = 1 - fields.growth_rate
  local scale = distribution.weibull { shape = shape, mean = fields.initial_mtbf }.scale
  return scale * (fields.initial_mtbf / scale) ^ (1 / fields.growth_rate)
end

local function test_time_of(self, fields)
  local asked = schema.one_of("growth_plan", fields, { "test_time", "chance" }, true)
  if fields.test_time and fields.test_time < self.initial_time then
    errors.raise("growth_plan: test_time = %s ends within the first phase, of %s", fields.test_time, self.initial_time)
  elseif self.time_to_goal <= self.initial_time then
    errors.raise(
      "growth_plan: the curve starts at an MTBF of %s after the first phase, so the goal of %s needs no "
        .. "growth. To show "
        .. "an MTBF that is already there, use demonstration",
      format.figure(curve_at(self, self.initial_time)),
      self.goal
    )
  end
  local time = fields.test_time
    or not asked and format.rounded_up(self.time_to_goal, 4)
    or time_for_chance(self, fields.chance)
  if time and failures_by(self, time) <= MOST_FAILURES then return time end
  local text = "growth_plan: the test would have more than %s failures. It needs a higher growth_rate or initial_mtbf, "
    .. "or a lower goal"
  return errors.fail("infeasible", text, format.figure(MOST_FAILURES))
end

local function add_tables(self)
  self.curve = {}
  for i = 1, CURVE_ROWS do
    local time = self.test_time * i / CURVE_ROWS
    local failures = time < self.initial_time and time / self.initial_mtbf or failures_by(self, time)
    self.curve[i] = { time = time, mtbf = self:mtbf_at(time), failures = failures }
  end
  self.operating = tables.map(MARGINS, function(margin)
    local mtbf = margin * self.required_mtbf
    return self.test_time / mtbf < 10 * MOST_FAILURES
        and { mtbf = mtbf, chance = chance_with(self, self.test_time, mtbf) }
      or nil
  end)
end

local function add_warnings(self, fields)
  if not fields.initial_time then
    local text = "No initial_time is given, so the first phase is taken to last %s. The test time grows in proportion "
      .. "to it, so give it if you know it."
    result.warn(self, "initial_time_assumed", text, self.initial_time)
  end
  if self.growth_rate > HIGH_GROWTH_RATE then
    result.warn(self, "high_growth_rate", "Few programmes reach a growth rate above %s.", HIGH_GROWTH_RATE)
  end
  if self.chance < 0.5 and not fields.chance then
    local text = "This test will probably not show the required MTBF, even if growth is as planned. Set the goal above "
      .. "required_mtbf, or give chance = 0.8."
    result.warn(self, "unlikely_to_pass", text)
  end
  if self.expected_failures < 7 then
    local text = "Only %s failures are expected. A test with fewer than 2 has no bound, and so shows nothing."
    result.warn(self, "few_failures", text, format.figure(self.expected_failures, 2))
  end
end

---@param given lifetest.growth_plan.fields
---@return lifetest.growth_plan
local function growth_plan(given)
  local fields = schema.check(declared.growth_plan, given)
  local self = result.new(GrowthPlan, {
    initial_mtbf = fields.initial_mtbf,
    initial_time = fields.initial_time or implied_initial_time(fields),
    growth_rate = fields.growth_rate,
    goal = fields.goal,
    required_mtbf = fields.required_mtbf or fields.goal,
    confidence = fields.confidence,
    data = fields.data,
  })
  self.time_to_goal = time_to_reach(self, self.goal)
  self.test_time = test_time_of(self, fields)
  self.final_mtbf, self.expected_failures = curve_at(self, self.test_time), failures_by(self, self.test_time)
  self.chance = chance_with(self, self.test_time, self.final_mtbf)
  self.consumer_risk = chance_with(self, self.test_time, self.required_mtbf)
  self.time_to_show = self.chance < USUAL_CHANCE and not fields.chance and time_for_chance(self, USUAL_CHANCE) or nil
  add_tables(self)
  add_warnings(self, fields)
  if self.data then progress.add(self) end
  return self
end

return { growth_plan = growth_plan }
