-- The number of failures on stands whose failed units are replaced at once, for a life of any family.
local core = require "lifetest.core"

local renewals = {}

-- The test's time is cut into this many steps. They are too coarse for a test that is longer than MOST_LIVES medians.
local STEPS, MOST_LIVES = 400, 20
local NEGLIGIBLE = 1e-12

-- The chances of 0 to `most` failures on one stand. The distribution of the time of each failure is that of the one
-- before, convolved with the life by the trapezoid rule.
local function on_one_stand(most, time, life)
  local failed, chances = { [0] = 0 }, {}
  for step = 1, STEPS do
    failed[step] = math.exp(core.log_cdf(life._handle, time * step / STEPS))
  end
  local reached, at_least = failed, 1
  for count = 0, most do
    chances[count], at_least = at_least - reached[STEPS], reached[STEPS]
    if count == most or at_least < NEGLIGIBLE then break end
    local following = { [0] = 0 }
    for step = 1, STEPS do
      local sum = 0
      for part = 1, step do
        sum = sum + (failed[part] - failed[part - 1]) * (reached[step - part] + reached[step - part + 1])
      end
      following[step] = sum / 2
    end
    reached = following
  end
  return chances
end

-- The chances of each sum, up to `most`, of two independent counts.
local function summed(one, other, most)
  local chances = {}
  for total = 0, math.min(most, #one + #other) do
    chances[total] = 0
    for count = math.max(0, total - #other), math.min(total, #one) do
      chances[total] = chances[total] + one[count] * other[total - count]
    end
  end
  return chances
end

--- The chance of at most some failures on some stands within a time. It is nil if the time is too long to compute that.
---@param most integer
---@param stands integer
---@param time number
---@param life Distribution
---@return number?
function renewals.at_most(most, stands, time, life)
  if time > MOST_LIVES * life.median then return nil end
  local doubled, all = on_one_stand(most, time, life), { [0] = 1 }
  while stands > 0 do
    core.checkpoint()
    if stands % 2 == 1 then all = summed(all, doubled, most) end
    doubled, stands = summed(doubled, doubled, most), stands // 2
  end
  local chance = 0
  for count = 0, #all do
    chance = chance + all[count]
  end
  return chance
end

return renewals
