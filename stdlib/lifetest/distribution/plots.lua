local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"

local function curve(method, title, label)
  return function(life, context)
    local from, to = life:quantile(1e-3), life:quantile(0.995)
    local is_wide = from > 0 and to / life.median > 30
    return {
      title = title .. ": " .. blocks.value(life),
      x = { label = blocks.timed("time", context), scale = is_wide and "log" or nil },
      y = { label = label, min = 0, max = method == "reliability" and 1.02 or nil, percent = method == "reliability" },
      series = {
        curves.line(
          nil,
          1,
          curves.grid(life:pdf(from) > 5 * life:pdf(life.median) and life:quantile(0.03) or from, to, 200, is_wide),
          function(t) return life[method](life, t) end
        ),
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
