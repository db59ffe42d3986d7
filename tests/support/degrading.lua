-- Simulated measurements for the specs of degradation.
local degrading = {}

function degrading.normal()
  local radius = math.sqrt(-2 * math.log(1 - math.random()))
  return radius * math.cos(2 * math.pi * math.random())
end

--- The rows of some units. `new_path(unit)` gives a function from a time to a reading, and the unit's stresses.
function degrading.rows(seed, units, times, new_path)
  local rows = {}
  math.randomseed(seed)
  for unit = 1, units do
    local path, stresses = new_path(unit)
    for _, time in ipairs(times) do
      rows[#rows + 1] = { unit = unit, time = time, value = path(time) }
      for name, stress in pairs(stresses or {}) do
        rows[#rows][name] = stress
      end
    end
  end
  return rows
end

--- Lines that start near 1 and rise by about 0.02 in each unit of time.
function degrading.line()
  local start, slope = 1 + 0.3 * degrading.normal(), 0.02 + 0.004 * degrading.normal()
  return function(time) return start + slope * time + 0.1 * degrading.normal() end
end

--- The standard normal's share below z, by Simpson's rule.
function degrading.below(z)
  local sum, step = 0, z / 400
  for i = 0, 400 do
    sum = sum + (i % 400 == 0 and 1 or 2 + 2 * (i % 2)) * math.exp(-(i * step) ^ 2 / 2)
  end
  return 0.5 + sum * step / 3 / math.sqrt(2 * math.pi)
end

return degrading
