local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local plots = { stress_strength = {} }

local function early(life) return life:quantile(1e-3 * life:cdf(math.huge)) end
local function late(life) return life:quantile(0.999 * life:cdf(math.huge)) end

function plots.stress_strength.density(found)
  local from = math.min(early(found.stress), early(found.strength))
  local to = math.max(late(found.stress), late(found.strength))
  local is_wide = from > 0 and to / math.min(found.stress.median, found.strength.median) > 30
  local xs = curves.grid(from, to, 100, is_wide)
  for _, life in ipairs { found.stress, found.strength } do
    tables.extend(xs, curves.grid(early(life), late(life), 120, is_wide))
  end
  table.sort(xs)
  local function density(life)
    return function(x) return life:pdf(x) * (is_wide and x or 1) end
  end
  return {
    title = format.say("Stress against strength: failure probability %s", format.figure(found.failure_probability, 3)),
    x = { label = "stress", scale = is_wide and "log" or nil },
    y = { label = is_wide and "density of the logarithm" or "density", min = 0 },
    series = {
      curves.line("stress", 2, xs, density(found.stress)),
      curves.line("strength", 1, xs, density(found.strength)),
    },
  }
end

return plots
