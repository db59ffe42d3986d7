local blocks = require "lifetest.report.blocks"
local curves = require "lifetest.plot.curves"
local distribution = require "lifetest.distribution"
local core = require "lifetest.core"
local format = require "lifetest.format"
local rule = require "lifetest.sequential.rule"
local tables = require "lifetest.tables"

local plots = { sequential = {}, prst = {} }

local ACCEPT, REJECT, PATH = 1, 2, 7

-- The regions, the path and the last unit, with the log ratio at n drawn at `height(n, log_ratio)`.
local function chart(test, title, label, height)
  local expected = rawget(test, "expected_units") or { h0 = 10, h1 = 10 }
  local last = math.min(
    test.max_units or math.huge,
    math.max(#test.steps + 2, math.ceil((test.max_units and 3 or 1.3) * math.max(expected.h0, expected.h1)))
  )
  local units = tables.map(
    curves.grid(1, last, math.max(1, math.min(last - 1, 400))),
    function(n) return math.floor(n + 0.5) end
  )
  local function boundary(name, style, side)
    local line = curves.line(
      name,
      style,
      units,
      function(n) return height(n, (select(side, rule.bounds_at(test._rule, n)))) end
    )
    -- Constant bounds run on to the last unit, and only there close on the threshold.
    if last == test.max_units and not test._rule.accept[2] then
      table.insert(line.x, #line.x, last)
      table.insert(line.y, #line.y, height(last, side == 1 and test._rule.accept[1] or test._rule.reject[1]))
    end
    return line
  end
  local accept, reject, up = boundary("accept", ACCEPT, 1), boundary("reject", REJECT, 2), height(0, math.huge)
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
  return chart(test, "Sequential test", "log ratio, ln(h1 / h0)", function(_, log_ratio) return log_ratio end)
end

function plots.sequential.chart(test)
  return chart(
    test,
    "Sequential test, as the papers draw it",
    "statistic, n c - log ratio",
    function(n, log_ratio) return n * test._chart_constant - log_ratio end
  )
end

-- Lives from beyond h0 (at 0) to beyond h1 (at 1): within one family by its parameters, else h0 stretched in time.
local function lives_between(test)
  local h0, h1 = test.h0, test.h1
  local only_scale_differs = h0.family == h1.family
    and h0._spread == h1._spread
    and h0.location == h1.location
    and not h0._family.is_linear
  if h0.family ~= h1.family then
    return function(share) return distribution.scaled(h0, 2 ^ (1 - 2 * share)) end,
      { label = "median life, with h0's shape" },
      true
  end
  return function(share)
    local parameters = distribution.parameters(h0)
    for name, value in pairs(parameters) do
      local is_linear = name == "location" or name == "mu" or name == "mean" and h0._family.is_linear
      parameters[name] = is_linear and value + share * (h1[name] - value) or value * (h1[name] / value) ^ share
    end
    parameters.location = parameters.location and math.max(math.min(h0.location, h1.location), parameters.location)
    return h0:with(parameters)
  end,
    { label = only_scale_differs and "true mean life" or "true life, from h0 (0) to h1 (1) in every parameter" },
    only_scale_differs and "mean"
end

local function against_life(test, context, title, y, measure, at_hypotheses)
  local life_at, x, by_time = lives_between(test)
  local function position(life, share) return by_time == "mean" and life.mean or by_time and life.median or share end
  if by_time == "mean" and test.h0.mean == math.huge then
    by_time, x.label = true, "true median life"
  end
  if by_time then x.label = blocks.timed(x.label, context) end
  local line = { kind = "line", style = 1, x = {}, y = {} }
  for _, share in ipairs(curves.grid(-0.5, 1.5, 40)) do
    local life = life_at(share)
    local value = measure(life)
    if value then
      line.x[#line.x + 1], line.y[#line.y + 1] = position(life, share), value
    end
  end
  return {
    title = title,
    x = x,
    y = y,
    series = {
      line,
      curves.points("h0", 3, { position(test.h0, 0) }, { at_hypotheses.h0 }),
      curves.points("h1", 2, { position(test.h1, 1) }, { at_hypotheses.h1 }),
    },
  }
end

local function operating(test, context, measure)
  return against_life(
    test,
    context,
    "Operating characteristic",
    { label = "chance of accepting", min = 0, max = 1.02, percent = true },
    measure,
    { h0 = 1 - test.risks.producer, h1 = test.risks.consumer }
  )
end

local function measure_of(test, field)
  return function(life) return (core.rule_performance(test._problem, test._rule, life._handle) or {})[field] end
end

function plots.sequential.operating(test, context)
  if test._unknown then return nil, test._unknown end
  return operating(test, context, measure_of(test, "accept"))
end

function plots.sequential.size(test, context)
  if test._unknown then return nil, test._unknown end
  local plot = against_life(
    test,
    context,
    "Expected size",
    { label = "expected units", min = 0 },
    measure_of(test, "expected_units"),
    test.expected_units
  )
  local xs, fixed_units = plot.series[1].x, require("lifetest.result").peek(test, "fixed_units")
  plot.series[4] = xs[1]
    and fixed_units
    and curves.segment("best fixed test", 0, xs[1], fixed_units, xs[#xs], fixed_units)
  return plot
end

local function time_label(test)
  return test._shape == 1 and "total time on test" or format.fill("sum of t^%s", test._shape)
end

function plots.prst.operating(test, context)
  return operating(test, context, function(life) return test:performance(life).accept end)
end

function plots.prst.size(test, context)
  return against_life(
    test,
    context,
    "Expected time",
    { label = time_label(test), min = 0 },
    function(life) return test:performance(life).expected_time end,
    test.expected_time
  )
end

-- Failures climb a staircase against time: it accepts to the right of one boundary, and rejects above the other.
function plots.prst.chart(test)
  local accept, reject =
    { kind = "line", name = "accept", style = ACCEPT, x = {}, y = {} },
    { kind = "line", name = "reject", style = REJECT, x = {}, y = {} }
  local rows, before, latest = test.table, 0, 0
  for i, row in ipairs(rows) do
    if row.accept and not (test.bounds == "wald" and i > 16) then
      tables.extend(accept.x, { row.accept, row.accept })
      tables.extend(accept.y, { math.max(0, row.failures - 1), row.failures })
      latest = math.max(latest, row.accept)
    end
    if row.reject and not (test.bounds == "wald" and row.reject > latest) then
      tables.extend(reject.x, { before, row.reject })
      tables.extend(reject.y, { row.failures, row.failures })
      before = row.reject
    end
  end
  local region = tables.merge(
    accept,
    {
      x = tables.extend(tables.extend({}, accept.x), { 1.1 * latest }),
      y = tables.extend(tables.extend({}, accept.y), { accept.y[#accept.y] }),
    }
  )
  return {
    title = "Sequential test in total time",
    x = { label = time_label(test), min = 0, max = 1.1 * latest },
    y = {
      label = "failures",
      whole = true,
      min = -0.4,
      max = math.max(accept.y[#accept.y], reject.y[#reject.y] or 0) + 1,
    },
    series = { curves.beyond(region, -math.huge), curves.beyond(reject, math.huge), accept, reject },
  }
end

return plots
