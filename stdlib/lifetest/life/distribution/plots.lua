local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local paper = require "lifetest.life.paper"

local function curve(method, title, label)
  return function(life, context, longest_time)
    local failing = life:cdf(math.huge)
    local from, median, to = life:quantile(1e-3 * failing), life:quantile(0.5 * failing), life:quantile(0.995 * failing)
    -- The plot stops at about three times the longest observed time, since a fit says little about later times.
    to = math.min(to, math.max(3 * (longest_time or math.huge), 10 * from))
    median = math.min(median, to)
    local is_wide = from > 0 and to / median > 30
    local start = life:pdf(from) > 5 * life:pdf(median) and life:quantile(0.03 * failing) or from
    return {
      title = title .. ": " .. (life._family.is_compound and life._family.title or blocks.value(life)),
      x = { label = blocks.timed("time", context), scale = is_wide and "log" or nil },
      y = { label = label, min = 0, max = method == "reliability" and 1.02 or nil, percent = method == "reliability" },
      series = {
        curves.line(nil, 1, curves.grid(start, to, 200, is_wide), function(t) return life[method](life, t) end),
      },
    }
  end
end

local function probability(life, context)
  -- If only a share of the units can fail, the paper spans that share.
  local failing = life:cdf(math.huge)
  local probabilities = paper.probabilities({ failing < 0.9 and { y = { failing / 50, failing } } or nil }, 60)
  return paper.description(life._family, { paper.line(nil, 1, life, probabilities) }, probabilities, context)
end

return {
  distribution = {
    probability = probability,
    reliability = curve("reliability", "Reliability", "percent surviving"),
    density = curve("pdf", "Density", "density"),
    hazard = curve("hazard", "Hazard", "failure rate"),
  },
}
