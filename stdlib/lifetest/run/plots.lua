local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local over_time = require "lifetest.design.sequential.over_time"

local function failures_plot(run, context)
  local allowed, last = run.design.allowed_failures, math.max(run.time, run.design.test_time)
  return {
    title = "Demonstration test",
    x = { label = blocks.timed("time", context), min = 0 },
    y = { label = "failures", whole = true, min = -0.2, max = math.max(run.failures, allowed + 1) + 0.5 },
    series = {
      curves.segment("reject", 2, 0, allowed + 1, last, allowed + 1),
      {
        kind = "line",
        name = "so far",
        style = 1,
        x = curves.column(run.path, "time"),
        y = curves.column(run.path, "failures"),
      },
    },
  }
end

-- A scorecard's total after each round, between its limits. The limits meet in the last round.
local function totals_plot(run)
  local card, line = run.design.card, { kind = "line", name = "total", style = 1, x = { 0 }, y = { 0 } }
  for _, round in ipairs(run.rounds) do
    if round.is_finished or round.decision ~= "continue" then
      line.x[#line.x + 1] = round.round
      line.y[#line.y + 1] = round.decision == "reject" and round.possible or round.total
    end
  end
  local last = math.min(card.rounds, math.max(4, 2 * #run.rounds))
  local function limit(name, style, early, final)
    local is_cut = last == card.rounds
    local x, y = { 0, is_cut and last - 1 or last, last }, { early, early, is_cut and final or early }
    return { kind = "line", name = name, style = style, x = x, y = y }
  end
  return {
    title = "Scorecard",
    x = { label = card.units_per_round == 1 and "unit" or "round", min = 0, whole = true },
    y = { label = "total of points", whole = true },
    series = {
      limit("accept", 3, card.accept, card.last_accept),
      limit("reject", 2, card.reject, card.last_accept - 1),
      line,
    },
  }
end

local function progress(run, context)
  if run.rounds then return totals_plot(run) end
  return run.log_ratio and over_time(run.path, context) or failures_plot(run, context)
end

return { test_run = { progress = progress } }
