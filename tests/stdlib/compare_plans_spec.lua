local lt = require "lifetest"
local operator = require "support.operator"
local support = require "support"
local near, refuses = support.near, support.refuses

local COSTS, RUNS = { unit = 500, time = 0.002, setup = 1000 }, 4000

-- An independent simulation: plain Lua, with its own random numbers and Weibull formulas. Each kind gives the
-- failures, the survivors' ages, and the time taken.
local function log_ratio(test, failures, survivors)
  local sum = 0
  for sign, life in pairs { [1] = test.h1, [-1] = test.h0 } do
    for _, t in ipairs(failures) do
      sum = sum
        + sign * (math.log(life.shape / t) + life.shape * math.log(t / life.scale) - (t / life.scale) ^ life.shape)
    end
    for _, t in ipairs(survivors) do
      sum = sum - sign * (t / life.scale) ^ life.shape
    end
  end
  return sum
end

local function run_together(test, draw)
  local lives, failures, survivors = {}, {}, {}
  for i = 1, test.units do
    lives[i] = draw()
  end
  table.sort(lives)
  local stop = test.test_time or lives[test.failures]
  for _, life in ipairs(lives) do
    table.insert(life <= stop and failures or survivors, math.min(life, stop))
  end
  return failures, survivors, math.min(stop, lives[#lives])
end

local RUNNERS = { fixed = run_together, failure_terminated = run_together, time_terminated = run_together }

function RUNNERS.sequential(test, draw)
  local failures, duration = {}, 0
  repeat
    failures[#failures + 1] = draw()
    duration = duration + failures[#failures]
    local ratio = log_ratio(test, failures, {})
  until ratio <= test.limits[1].accept or ratio >= test.limits[1].reject
  return failures, {}, duration
end

local function on_stands(test, draw)
  return select(
    2,
    operator.on_stands(test, draw, function(failures, ages)
      local ratio = log_ratio(test, failures, ages)
      return ratio <= test.accept_bound and "accept" or ratio >= test.reject_bound and "reject" or "continue"
    end)
  )
end

RUNNERS.side_by_side, RUNNERS.fixed_duration, RUNNERS.batches, RUNNERS.withdrawn_at_age =
  on_stands, on_stands, on_stands, on_stands

local function product_decision(row, failures, survivors)
  if row.kind ~= "sequential" then
    return row.test:status(lt.life_data { failures = failures, suspensions = survivors }).decision
  end
  local decision = row.test:run(failures).decision
  repeat
  until row.test:undo().n == 1
  return decision
end

local function simulate(row, life)
  local function draw() return life.scale * (-math.log(1 - math.random())) ^ (1 / life.shape) end
  local accepted, cost, squares, late = 0, 0, 0, 0
  for run = 1, RUNS do
    local failures, survivors, duration = RUNNERS[row.kind](row.test, draw)
    local accepts = log_ratio(row.test, failures, survivors) <= (row.test.accept_bound or row.test.limits[1].accept)
    if run <= 50 then assert.equal(accepts and "accept" or "reject", product_decision(row, failures, survivors)) end
    local spent = COSTS.setup + COSTS.unit * (#failures + #survivors) + COSTS.time * duration
    accepted, cost, squares = accepted + (accepts and 1 or 0), cost + spent, squares + spent ^ 2
    late = late + (duration > row.duration_95 * (1 + 1e-9) and 1 or 0)
  end
  return accepted / RUNS, cost / RUNS, math.sqrt(math.max(0, squares - cost ^ 2 / RUNS)) / RUNS, late / RUNS
end

describe("compare_plans for the steel hypotheses #once", function()
  local comparison
  setup(function()
    local kinds = {}
    for kind in pairs(RUNNERS) do
      kinds[#kinds + 1] = kind
    end
    comparison = lt.compare_plans(support.steel { costs = COSTS, stands = 30, kinds = kinds })
  end)

  for index = 1, 8 do
    it("has the risks, cost and duration that an independent simulation finds, in row " .. index, function()
      local row = comparison.rows[index]
      math.randomseed(index)
      assert.is_true(row.risks.producer <= 0.05 and row.risks.consumer <= 0.1)
      assert.is_true(row.cost >= comparison.rows[math.max(1, index - 1)].cost)
      near(row.cost, (row.under.h0.cost + row.under.h1.cost) / 2)
      for name, accept in pairs { h0 = 1 - row.risks.producer, h1 = row.risks.consumer } do
        local accepted, cost, cost_error, late = simulate(row, row.test[name])
        support.within(accept, accepted, 4 * math.sqrt(accept * (1 - accept) / RUNS))
        support.within(row.under[name].cost, cost, 4.2 * cost_error + 0.01)
        assert.is_true(late < 0.05 + 4 * math.sqrt(0.05 * 0.95 / RUNS))
      end
    end)
  end

  it("gives tests that warn when the data depart from their procedure", function()
    for _, row in ipairs(comparison.rows) do
      local function warnings(time, units)
        return support.warnings(row.test:status(lt.life_data { units = units, stopped_at = time }))
      end
      if row.kind == "side_by_side" then
        assert.equal("", warnings(100 * row.test.check_every, row.stands))
        support.contains(warnings(100.5 * row.test.check_every, row.stands), "a multiple of")
        support.contains(warnings(row.test.check_every, row.stands + 1), "units are running")
      elseif row.kind == "time_terminated" then
        support.contains(warnings(row.test.test_time / 2, row.test.units), "every survivor must run to")
      end
    end
  end)

  it("gives tests that wait for their planned end, and ignore what follows it", function()
    for _, row in ipairs(comparison.rows) do
      if row.kind == "time_terminated" then
        local test = row.test
        assert.equal(
          "continue",
          test:status(lt.life_data { units = test.units, stopped_at = test.test_time * 0.99 }).decision
        )
        local late = lt.life_data { failures = { { test.test_time * 1.01, count = test.units } } }
        assert.equal("accept", test:status(late).decision)
        refuses(function() test:status(lt.life_data { failures = { 5 } }) end, "survivors too")
      end
    end
  end)
end)

describe("compare_plans", function()
  local function compare(changes)
    local kinds = {}
    local fields = {
      h0 = lt.exponential { mean = 600 },
      h1 = lt.exponential { mean = 100 },
      producer_risk = 0.1,
      consumer_risk = 0.1,
      costs = { unit = 5, time = 1 },
    }
    for _, row in ipairs(lt.compare_plans(support.with(fields, changes)).rows) do
      kinds[row.kind] = row
    end
    return kinds
  end

  it("finds the chi-square test's 3 failures for a ratio of 6, and counts time on the stands", function()
    local kinds = compare { stands = 5, acceleration_factor = 10 }
    assert.same({ 3, 3 }, { kinds.fixed.units, kinds.failure_terminated.test.failures })
    near(60 * (1 + 1 / 2 + 1 / 3), kinds.fixed.under.h0.duration, 0.01)
  end)

  it("says why a kind is infeasible", function()
    local kinds = compare { stands = 2, deadline = 1500 }
    support.contains(kinds.time_terminated.reason, "at least 3", "2 stands")
    support.contains(kinds.fixed.reason, "misses the deadline")
    assert.is_true(kinds.side_by_side.duration_95 <= 1500)
  end)

  -- 10 stands for 1006.4 hours are the chi-square test of 14 failures.
  it("meets a deadline by replacing failures", function()
    local kinds =
      compare { h0 = lt.exponential { mean = 1000 }, h1 = lt.exponential { mean = 500 }, stands = 10, deadline = 1100 }
    support.within(1053, kinds.fixed_duration.duration_95, 47)
    support.contains(kinds.withdrawn_at_age.reason, "constant failure rate")
  end)

  it("names the constraint of an impossible request", function()
    refuses(function() compare { stands = 2, deadline = 5 } end, "deadline = 5", "2 stands")
    refuses(function() compare { costs = { unit = 0, time = 1 } } end, "no finite optimum")
  end)
end)
