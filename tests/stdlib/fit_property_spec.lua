local lt = require "lifetest"
local support = require "support"

local FAMILIES = { "weibull", "lognormal", "inverse_weibull", "loglogistic", "gamma", "normal", "exponential" }
local CASES = 2100

-- Shapes 0.2 to 200, scales 1e-9 to 1e15, up to 99.9% censored, and in turn no ties, heavy ties and intervals.
local function generate(index)
  local shape, scale, failed_share, count = table.unpack(lt.exponential { mean = 1 }:sample { count = 4, seed = index })
  local function uniform(draw) return math.exp(-draw) end
  local life = lt.weibull { shape = 0.2 * 1000 ^ uniform(shape), scale = 10 ^ (24 * uniform(scale) - 9) }
  failed_share, count =
    ({ 0.999, 0.5, 0.1, 0.01, 0.001 })[math.ceil(5 * uniform(failed_share))], 4 + math.floor(20 * uniform(count))
  local rows = {
    failures = {},
    intervals = {},
    suspensions = { { life:quantile(failed_share), count = math.floor(count / failed_share) - count } },
  }
  for i, draw in ipairs(lt.exponential { mean = 1 }:sample { count = count, seed = CASES + index }) do
    local cell = i <= 4 and i or math.ceil(4 * uniform(draw))
    local function edge(quarter) return life:quantile(failed_share * quarter / 4) end
    if index % 3 == 2 and i % 2 == 0 then
      table.insert(rows.intervals, { edge(cell - 1), edge(cell) })
    else
      table.insert(rows.failures, { index % 3 == 1 and edge(cell) or edge(4 * uniform(draw)) })
    end
  end
  return rows
end

-- The same rows in another unit of time, last first.
local function transformed(rows, factor)
  local copy = {}
  for kind, list in pairs(rows) do
    copy[kind] = {}
    for i, row in ipairs(list) do
      copy[kind][#list + 1 - i] = { row[1] * factor, row[2] and row[2] * factor, count = row.count }
    end
  end
  return copy
end

-- From the distribution's own functions, which share no code with the solver's derivatives.
local function log_likelihood(life, rows)
  local sum = 0
  for _, row in ipairs(rows.failures) do
    sum = sum + life:log_pdf(row[1])
  end
  for _, row in ipairs(rows.intervals) do
    local is_late = life:cdf(row[1]) > 0.5 and row[1] > 0
    sum = sum
      + math.log(
        is_late and life:reliability(row[1]) - life:reliability(row[2])
          or life:cdf(row[2]) - (row[1] > 0 and life:cdf(row[1]) or 0)
      )
  end
  return sum + rows.suspensions[1].count * life:log_reliability(rows.suspensions[1][1])
end

local PARAMETERS = { lognormal = { "mu", "sigma" }, normal = { "mean", "sd" }, exponential = { "mean" } }

-- The Newton step to the true maximum along one parameter, in standard errors.
local function distance_to_maximum(life, rows, name)
  local centre, step =
    log_likelihood(life, rows), 1e-7 * (name == "mu" and 1 or life.family == "normal" and life.sd or life[name])
  while true do
    local above = log_likelihood(life:with { [name] = life[name] + step }, rows)
    local below = log_likelihood(life:with { [name] = life[name] - step }, rows)
    local fall = 2 * centre - above - below
    if fall > 1e-6 then return (above - below) / 2 / math.sqrt(fall) end
    step = 4 * step
  end
end

describe("fits of " .. CASES .. " generated data sets", function()
  for offset, family in ipairs(FAMILIES) do
    it("have a zero score, whatever the unit and the order: " .. family, function()
      for index = offset, CASES, #FAMILIES do
        local rows = generate(index)
        local fitted = lt.fit { distribution = lt[family], data = lt.life_data(rows) }
        support.within(log_likelihood(fitted.life, rows), fitted.log_likelihood, 1e-6)
        for _, name in ipairs(PARAMETERS[family] or { "shape", "scale" }) do
          support.within(0, distance_to_maximum(fitted.life, rows, name), 1e-4)
        end
        local other = lt.fit { distribution = lt[family], data = lt.life_data(transformed(rows, 3600)) }
        support.within(fitted.log_likelihood - #rows.failures * math.log(3600), other.log_likelihood, 1e-6)
        for _, row in ipairs { rows.failures[1], rows.suspensions[1] } do
          support.near(fitted.life:cdf(row[1]), other.life:cdf(3600 * row[1]), family == "gamma" and 1e-4 or 1e-7)
        end
      end
    end)
  end
end)
