local characteristic = require "lifetest.design.sequential.characteristic"
local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local plots = { prst = {}, time_status = {} }

local ACCEPT, REJECT = 1, 2
local SHOWN_ROWS = 16 -- of Wald's lines, which have no end

local function time_label(test)
  return test._shape == 1 and "total time on test" or format.say("sum of t^%s", test._shape)
end

function plots.prst.operating(test, context)
  return characteristic.operating(test, context, function(life) return test:performance(life).accept end)
end

function plots.prst.size(test, context)
  return characteristic.against_life(
    test,
    context,
    "Expected time",
    { label = time_label(test), min = 0 },
    function(life) return test:performance(life).expected_time end,
    test.expected_time
  )
end

-- Failures climb a staircase against time: it accepts to the right of one boundary, and rejects above the other.
local function chart(test, most_rows)
  local accept, reject =
    { kind = "line", name = "accept", style = ACCEPT, x = {}, y = {} },
    { kind = "line", name = "reject", style = REJECT, x = {}, y = {} }
  local rows, before, latest = test.table, 0, 0
  for i, row in ipairs(rows) do
    if row.accept and not (test.bounds == "wald" and i > most_rows) then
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
  local region = tables.merge(accept, {
    x = tables.extend(tables.extend({}, accept.x), { 1.1 * latest }),
    y = tables.extend(tables.extend({}, accept.y), { accept.y[#accept.y] }),
  })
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

function plots.prst.chart(test) return chart(test, SHOWN_ROWS) end

function plots.time_status.chart(verdict)
  local plot, steps = chart(verdict._test, math.max(SHOWN_ROWS, verdict.failures + 2)), { x = { 0 }, y = { 0 } }
  for _, total in ipairs(verdict._totals or {}) do
    tables.extend(steps.x, { total.time, total.time })
    tables.extend(steps.y, { total.failures - total.count, total.failures })
  end
  steps.x[#steps.x + 1], steps.y[#steps.y + 1] = verdict.time, verdict.failures
  plot.series[#plot.series + 1] = verdict._totals
    and tables.merge(steps, { kind = "line", style = 3, name = "if started together" })
  plot.series[#plot.series + 1] = curves.points("now", 7, { verdict.time }, { verdict.failures })
  plot.x.max, plot.y.max = math.max(plot.x.max, 1.05 * verdict.time), math.max(plot.y.max, verdict.failures + 1)
  return plot
end

return plots
