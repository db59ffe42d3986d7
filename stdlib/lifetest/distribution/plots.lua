local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"

local function curve(method, title, label)
  return function(life, context)
    local failing = life:cdf(math.huge)
    local from, median, to = life:quantile(1e-3 * failing), life:quantile(0.5 * failing), life:quantile(0.995 * failing)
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

return {
  distribution = {
    reliability = curve("reliability", "Reliability", "share surviving"),
    density = curve("pdf", "Density", "density"),
    hazard = curve("hazard", "Hazard", "failure rate"),
  },
}
