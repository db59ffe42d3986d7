local characteristic = require "lifetest.design.sequential.characteristic"
local core = require "lifetest.core"
local curves = require "lifetest.render.curves"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"

local of_lives = require "lifetest.design.rig.plots"

local over_time = require "lifetest.design.sequential.over_time"

local plots = { sequential = {}, status = {} }

function plots.status.progress(verdict, context) return over_time(verdict.path, context) end

local ACCEPT, REJECT, PATH = 1, 2, 7
local MOST_SHOWN = 15 -- a bound beyond this is left off the plot's scale

-- The regions, the path and the last unit, with the log ratio at n drawn at `height(n, log_ratio)`.
local function chart(test, title, label, height)
  local expected = rawget(test, "expected_units") or { h0 = 10, h1 = 10 }
  local last = math.min(
    test.max_units or math.huge,
    math.max(#test.steps + 2, math.ceil((test.max_units and 3 or 1.3) * math.max(expected.h0, expected.h1)))
  )
  if test.worst then last = math.max(1, #test.steps) end
  local units = tables.map(
    curves.grid(1, last, math.max(1, math.min(last - 1, 400))),
    function(n) return math.floor(n + 0.5) end
  )
  local function boundary(name, style)
    if test.worst then -- the bounds of sets are known only as far as the data go
      local start = core.weigh(test._study.sets, test._procedure.log_prices)
      local xs = tables.extend(tables.extend({ 0 }, units), { last + 1 })
      return curves.line(name, style, xs, function(n)
        local step = test.steps[math.min(n, #test.steps)]
        return math.max(-MOST_SHOWN, math.min(MOST_SHOWN, height(n, step and step[name .. "_bound"] or start[name])))
      end)
    end
    local line = curves.line(name, style, units, function(n) return height(n, core.bounds_at(test._rule, n)[name]) end)
    -- Constant bounds run on to the last unit, and only there close on the threshold.
    local described = core.describe_rule(test._rule)
    if last == test.max_units and described.count == 1 then
      table.insert(line.x, #line.x, last)
      table.insert(line.y, #line.y, height(last, described.first[name]))
    end
    return line
  end
  local accept, reject, up = boundary("accept", ACCEPT), boundary("reject", REJECT), height(0, math.huge)
  local path = { kind = "line", style = 0, x = { 0 }, y = { 0 } }
  for n, step in ipairs(test.steps) do
    local edge = step.log_ratio > 0 and step.reject_bound + 1 or step.accept_bound - 1
    path.x[n + 1], path.y[n + 1] = n, height(n, math.abs(step.log_ratio) == math.huge and edge or step.log_ratio)
  end
  local series = {
    curves.beyond(accept, -up),
    curves.beyond(reject, up),
    accept,
    reject,
    path,
    curves.points(
      test.steps[1] and "observed",
      PATH,
      table.move(path.x, 2, #path.x, 1, {}),
      table.move(path.y, 2, #path.y, 1, {})
    ),
  }
  local low, high = math.min(table.unpack(accept.y)), math.max(table.unpack(reject.y))
  if up < 0 then
    low, high = math.min(table.unpack(reject.y)), math.max(table.unpack(accept.y))
  end
  for _, y in ipairs(path.y) do
    low, high = math.min(low, y), math.max(high, y)
  end
  local air = math.max(1, (high - low) / 12)
  series[#series + 1] = last == test.max_units and curves.segment("last unit", 4, last, low - air, last, high + air)
    or nil
  return {
    title = title,
    series = series,
    x = { label = "units tested", whole = true, min = 0 },
    y = { label = label, min = low - air, max = high + air },
  }
end

function plots.sequential.log_ratio(test)
  return chart(test, "Sequential test", "log ratio (low is good)", function(_, log_ratio) return log_ratio end)
end

function plots.sequential.chart(test)
  return chart(
    test,
    "Sequential test chart",
    "statistic, n c - log ratio",
    function(n, log_ratio) return n * test._chart_constant - log_ratio end
  )
end

local function measure_of(test, field)
  return function(life) return (core.rule_performance(test._problem, test._rule, life._handle) or {})[field] end
end

function plots.sequential.risks(test, context)
  if not test.lives then return nil, 'it is for sets of lives. For two lives, plot "operating"' end
  return of_lives.risks(test.lives, { producer = test.producer_risk, consumer = test.consumer_risk }, context)
end

function plots.sequential.operating(test, context)
  if test.lives then return plots.sequential.risks(test, context) end
  if test._unknown then return nil, test._unknown end
  return characteristic.operating(test, context, measure_of(test, "accept"))
end

function plots.sequential.size(test, context)
  if test.lives then return of_lives.size(test.lives, test.fixed_units, context) end
  if test._unknown then return nil, test._unknown end
  local plot = characteristic.against_life(
    test,
    context,
    "Expected size",
    { label = "expected units", min = 0 },
    measure_of(test, "expected_units"),
    test.expected_units
  )
  local xs, fixed_units = plot.series[1].x, result.peek(test, "fixed_units")
  plot.series[4] = xs[1]
    and fixed_units
    and curves.segment("best fixed test", 0, xs[1], fixed_units, xs[#xs], fixed_units)
  return plot
end

return plots
