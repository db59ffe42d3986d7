local blocks = require "lifetest.render.blocks"
local core = require "lifetest.core"
local curves = require "lifetest.render.curves"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local tables = require "lifetest.base.tables"

local plots = {}

local POINTS = 48

-- The B10 life, or for items that only pass or fail the reliability.
local function position(test, life) return test.is_pass_fail and 1 - life:cdf(1) or life:quantile(0.1) end

-- Lives of the same shape as the given one, from well below the bad product to well above the good one.
local function stretched_lives(test, life)
  local bad, good = test.worst.h1:quantile(0.1), test.worst.h0:quantile(0.1)
  local margin = math.max(1.05, good / bad, bad / good) ^ 0.6
  return tables.map(
    curves.grid(math.min(bad, good) / margin, math.max(bad, good) * margin, POINTS, true),
    function(b10) return distribution.scaled(life, b10 / life:quantile(0.1)) end
  )
end

local function against_life(test, context, title, y, field)
  local function measure(life) return errors.solved("plot", core.scorecard_outcome(test.card, life._handle))[field] end
  local function place(life) return position(test, life) end
  local function line(name, style, life)
    local lives = stretched_lives(test, life)
    return { kind = "line", name = name, style = style, x = tables.map(lives, place), y = tables.map(lives, measure) }
  end
  local good, bad = test.worst.h0, test.worst.h1
  local has_one_shape = good.family == bad.family and good._spread == bad._spread
  local series = has_one_shape and { line(nil, 1, bad) }
    or { line("shaped like the worst good product", 3, good), line("shaped like the worst bad product", 2, bad) }
  return {
    title = title,
    x = test.is_pass_fail and { label = "true reliability", percent = true }
      or { label = blocks.timed("true B10 life on the stands", context) },
    y = y,
    series = tables.extend(series, {
      curves.points("good product", 3, { place(good) }, { measure(good) }),
      curves.points("bad product", 2, { place(bad) }, { measure(bad) }),
    }),
  }
end

function plots.operating(test, context)
  local y = { label = "chance of passing", min = 0, max = 1.02, percent = true }
  return against_life(test, context, "Chance of passing", y, "accept")
end

function plots.size(test, context)
  return against_life(test, context, "Expected number of units", { label = "units", min = 0 }, "units")
end

function plots.points(test, context)
  local card, steps = test.card, { kind = "line", style = 1, x = {}, y = {} }
  for line, points in ipairs(card.points) do
    tables.extend(steps.x, { card.ages[line - 1] or 0, card.ages[line] or (1.15 * card.ages[line - 1]) })
    tables.extend(steps.y, { points, points })
  end
  return {
    title = "Points for each unit",
    x = { label = blocks.timed("age reached", context), min = 0 },
    y = { label = "points", whole = true },
    series = { steps },
  }
end

return { scorecard = plots }
