-- A profile likelihood of a quantile that shares no code with the library.
--
-- Every model here has a scale that multiplies all its times. So the lives whose quantile has a given value are found
-- by stretching, and what is left is a free search over the other parameters, by Nelder and Mead's method.
local oracle = {}

-- A family is its cumulative hazard at x = (time / scale)^shape, and that hazard's derivative in x.
oracle.families = {
  weibull = function(x) return x, 1 end,
  loglogistic = function(x) return x < 1e-8 and x or math.log(1 + x), 1 / (1 + x) end,
}

--- The cumulative hazard and the hazard of a family's member, given the logarithms of its shape and scale.
function oracle.hazards(family, log_shape, log_scale, time)
  local shape = math.exp(log_shape)
  local x = math.exp(shape * (math.log(time) - log_scale))
  local cumulative, slope = oracle.families[family](x)
  return cumulative, slope * shape * x / time
end

-- The chance that a unit which is new fails by one mode within an interval, by Simpson's rule in the fourth root of the
-- time, which smooths a density that is steep at 0.
local function chance_by_mode(hazards, row)
  local steps, from, sum = 24, row.lower ^ 0.25, 0
  local width = (row.upper ^ 0.25 - from) / steps
  for i = from == 0 and 1 or 0, steps do
    local root = from + i * width
    local cumulative, hazard = hazards(root ^ 4, row)
    sum = sum + ((i == 0 or i == steps) and 1 or 2 + 2 * (i % 2)) * hazard * math.exp(-cumulative) * 4 * root ^ 3
  end
  return sum * width / 3
end

local function log_chance(hazards, row)
  local cumulative, hazard = 0, 0
  if row.lower > 0 then
    cumulative, hazard = hazards(row.lower, row)
  end
  if row.upper == row.lower then return math.log(hazard) - cumulative end
  if row.upper == math.huge then return -cumulative end
  if row.mode then return math.log(chance_by_mode(hazards, row)) end
  return math.log(1 - math.exp(cumulative - hazards(row.upper, row))) - cumulative
end

--- The log likelihood of rows { lower, upper, count, entry, mode }. `hazards(time, row)` gives a unit's cumulative
--- hazard, and the hazard of the row's own mode.
function oracle.log_likelihood(hazards, rows)
  local sum = 0
  for _, row in ipairs(rows) do
    sum = sum + row.count * (log_chance(hazards, row) + (row.entry and hazards(row.entry, row) or 0))
  end
  return sum == sum and sum < math.huge and sum or -math.huge
end

local function towards(from, to, share, objective)
  local point = {}
  for i, value in ipairs(from) do
    point[i] = value + share * (to[i] - value)
  end
  point.value = objective(point)
  return point
end

local function simplex_step(simplex, objective)
  local centre, worst = {}, simplex[#simplex]
  for i = 1, #worst do
    centre[i] = 0
    for j = 1, #worst do
      centre[i] = centre[i] + simplex[j][i] / #worst
    end
  end
  local trial = towards(centre, worst, -1, objective)
  if trial.value > simplex[1].value then
    local further = towards(centre, worst, -2, objective)
    trial = further.value > trial.value and further or trial
  elseif trial.value <= simplex[#worst].value then
    trial = towards(centre, worst, 0.5, objective)
  end
  if trial.value > worst.value then
    simplex[#simplex] = trial
    return
  end
  for j = 2, #simplex do
    simplex[j] = towards(simplex[1], simplex[j], 0.5, objective)
  end
end

--- The highest value that a function reaches uphill from a start, and the point where it does.
function oracle.maximum(objective, start)
  local simplex = {}
  for j = 0, #start do
    local point = { table.unpack(start) }
    if j > 0 then point[j] = point[j] + 0.2 end
    simplex[j + 1] = towards(point, point, 0, objective)
  end
  for _ = 1, 500 do
    table.sort(simplex, function(one, other) return one.value > other.value end)
    local spread = simplex[1].value - simplex[#simplex].value
    if spread < 1e-5 and math.abs(simplex[1][1] - simplex[#simplex][1]) < 1e-2 then break end
    simplex_step(simplex, objective)
  end
  return simplex[1].value, simplex[1]
end

--- The log likelihood of a model whose B10 life at use is held, as a function of all its parameters but the scale.
--- `model(parameters, log_scale)` gives the function `hazards`, and a row without stresses is at use.
function oracle.holding_b10(model, rows, b10)
  return function(parameters)
    local hazards, low, high = model(parameters, 0), -600, 600
    for _ = 1, 36 do
      local middle = (low + high) / 2
      if hazards(math.exp(middle), {}) < -math.log(0.9) then
        low = middle
      else
        high = middle
      end
    end
    if math.abs(low) > 599 then return -math.huge end
    return oracle.log_likelihood(model(parameters, math.log(b10) - low), rows)
  end
end

return oracle
