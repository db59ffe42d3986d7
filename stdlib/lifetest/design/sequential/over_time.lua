-- The plot of a log ratio over time, between its bounds.
local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"

local ACCEPT, REJECT, PATH = 1, 2, 7
local MOST_SHOWN = 15 -- a bound beyond this is left off the plot's scale

---@param path { time: number, log_ratio: number, accept_bound: number, reject_bound: number, failures: integer }[]
---@param context ViewContext
---@return PlotDescription
return function(path, context)
  local last, low, high = path[#path], -1, 1
  for _, point in ipairs(path) do
    for _, value in ipairs { point.log_ratio, point.accept_bound, point.reject_bound } do
      if math.abs(value) < (value == point.log_ratio and math.huge or MOST_SHOWN) then
        low, high = math.min(low, value), math.max(high, value)
      end
    end
  end
  local air, ends = (high - low) / 8, last.time > 0 and 1.1 * last.time or 1
  local function line(name, style, field)
    local series = { kind = "line", name = name, style = style, x = curves.column(path, "time"), y = {} }
    for i, point in ipairs(path) do
      series.y[i] = math.max(low - 2 * air, math.min(high + 2 * air, point[field]))
    end
    if field ~= "log_ratio" then
      series.x[#path + 1], series.y[#path + 1] = ends, series.y[#path]
    end
    return series
  end
  local accept, reject, ratio =
    line("accept", ACCEPT, "accept_bound"), line("reject", REJECT, "reject_bound"), line("log ratio", 3, "log_ratio")
  local failures = curves.points(last.failures > 0 and "failure" or nil, 0, {}, {})
  for i = 2, #path do
    if path[i].failures > path[i - 1].failures then
      failures.x[#failures.x + 1], failures.y[#failures.y + 1] = ratio.x[i], ratio.y[i]
    end
  end
  return {
    title = "The test so far",
    x = { label = blocks.timed("time", context), min = 0, max = ends },
    y = { label = "log ratio (low is good)", min = low - air, max = high + air },
    series = {
      curves.beyond(accept, -math.huge),
      curves.beyond(reject, math.huge),
      accept,
      reject,
      ratio,
      failures,
      curves.points("now", PATH, { last.time }, { ratio.y[#path] }),
    },
  }
end
