-- The expected cost of a test of n units that stops at a failure, and the n that makes it least.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local types = require "lifetest.base.types"

---@class SizeCost
---@field units integer
---@field cost number infinite if the units are too few, and then nothing else is given
---@field failures integer?
---@field mean number?
---@field variance number?
---@field parts table<string, number>?

---@class CostModel
---@field costs { time: number, unit: number, setup: number, variance: number, risk: number }
---@field as_published boolean
---@field least integer the fewest units
---@field failures_for fun(n: integer): integer? nil if n units are too few
---@field life_for fun(n: integer): userdata
---@field is_steady boolean the life and the failures are the same for every n
---@field growth number? first try only sizes this far apart, because each costs a simulation
---@field is_rough boolean? moments too extreme to compute count as infinite
---@field known table<integer, SizeCost>

local cost_model = {}

local MOST = types.limits.planned_units

local function priced(coefficient, amount) return coefficient > 0 and coefficient * amount or 0 end

---@param self CostModel
---@param n integer
---@return SizeCost
function cost_model.at(self, n)
  if self.known[n] then return self.known[n] end
  core.checkpoint()
  local failures, costs = self.failures_for(n), self.costs
  if not failures then return { units = n, cost = math.huge } end
  local life = self.life_for(n)
  local moments, status = core.order_moments(life, failures, n)
  if not (moments or self.is_rough) then errors.unsolved("optimal_size", status) end
  local mean, variance = moments and moments.mean or math.huge, moments and moments.variance or math.huge
  if self.as_published then variance = variance + mean end
  local parts = {
    time = priced(costs.time, mean),
    unit = costs.unit * n,
    setup = costs.setup,
    variance = priced(costs.variance, variance),
    risk = priced(costs.risk, math.exp(core.log_cdf(life, mean))),
  }
  self.known[n] = {
    units = n,
    failures = failures,
    mean = mean,
    variance = variance,
    parts = parts,
    cost = parts.time + parts.unit + parts.setup + parts.variance + parts.risk,
  }
  return self.known[n]
end

-- Every size is tried until the units alone cost more than the best so far.
local function scan(self)
  local best, n = cost_model.at(self, self.least), self.least
  while true do
    n = math.max(n + 1, math.floor(n * (self.growth or 1)))
    if self.costs.setup + self.costs.unit * n >= best.cost then return best end
    if n > (self.growth and types.limits.stands or 1000000) then
      if self.growth and best.failures then return best end
      errors.fail(
        "too_large",
        "optimal_size: the search passed %s units without an end. Check costs.unit against the other costs",
        n - 1
      )
    end
    local here = cost_model.at(self, n)
    if here.cost < best.cost then best = here end
  end
end

-- The cost drops at each size that needs one failure fewer. So after a coarse scan, the sizes around its best are
-- tried too.
local function refine(self, best)
  local reach = math.ceil(best.units * (self.growth ^ 2 - 1))
  repeat
    local centre, step = best.units, math.max(1, reach // 12)
    for n = math.max(self.least, centre - reach), centre + reach, step do
      local here = cost_model.at(self, n)
      if here.cost < best.cost then best = here end
    end
    reach = math.max(step, 2)
  until step == 1 and best.units == centre
  return best
end

-- Finds the cheapest size by branch and bound. The expected test length falls as n grows, and the cost of risk falls
-- with it. The variance of the length need not fall, but it has no dip between two sizes that are within a factor of
-- two. So the costs at the two ends of such a range give a lower bound on every cost inside it.
local function branch_and_bound(self)
  local best = cost_model.at(self, self.least)
  local function search(from, to)
    local low, high = cost_model.at(self, from), cost_model.at(self, to)
    if high.cost < best.cost then best = high end
    local variance = to <= 2 * from and to - from > 8 and math.min(low.parts.variance, high.parts.variance) or 0
    if
      to - from < 2 or low.parts.unit + low.parts.setup + high.parts.time + high.parts.risk + variance >= best.cost
    then
      return
    end
    search(from, (from + to) // 2)
    search((from + to) // 2, to)
  end
  local ends = { self.least }
  while
    ends[#ends] < MOST
    and self.costs.unit * ends[#ends] <= best.cost + math.abs(cost_model.at(self, ends[#ends]).parts.time)
  do
    ends[#ends + 1] = math.min(MOST, 2 * ends[#ends])
    local here = cost_model.at(self, ends[#ends])
    if here.cost < best.cost then best = here end
  end
  for i = 2, #ends do
    search(ends[i - 1], ends[i])
  end
  return best
end

---@param self CostModel
---@return SizeCost
function cost_model.cheapest(self)
  if self.is_steady then return branch_and_bound(self) end
  return self.growth and refine(self, scan(self)) or scan(self)
end

--- The last size, going from the best in `direction`, that costs at most `limit`.
---@param self CostModel
---@param best integer
---@param direction integer
---@param limit number
---@return integer
function cost_model.last_within(self, best, direction, limit)
  local function is_within(n) return n >= self.least and n <= MOST and cost_model.at(self, n).cost <= limit end
  local step, is_growing = 1, self.is_steady
  while step > 0 do
    if is_within(best + direction * step) then
      best, step = best + direction * step, is_growing and 2 * step or step
    else
      step, is_growing = step // 2, false
    end
  end
  return best
end

return cost_model
