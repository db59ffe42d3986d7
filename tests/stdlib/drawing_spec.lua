local lt = require "lifetest"
local support = require "support"

-- The points of the first path in a drawing that has the given attribute.
local function path_points(drawing, attribute)
  local points = {}
  for x, y in drawing:match('<path d="([^"]*)" [^>]*' .. attribute):gmatch("[ML](%S+) ([-%d.]+)") do
    points[#points + 1] = { x = tonumber(x), y = tonumber(y) }
  end
  return points
end

describe("a band", function()
  -- Bounds on the mean of an exponential life give the bound exp(-t / mean), which is known at every time.
  it("follows its curve between the few times at which it was computed", function()
    local plot = lt.exponential({ mean = 1 }):plot "reliability"
    local times, upper, lower = { 0.01, 0.1, 0.3, 1, 2, 4 }, {}, {}
    for i, time in ipairs(times) do
      upper[i], lower[i] = math.exp(-time / 1.5), math.exp(-time / 0.7)
    end
    plot.x.min, plot.x.max, plot.y.max = 0, 4, 1
    plot.series[2] = { kind = "band", smooth = "probability", x = times, y = upper, y2 = lower }
    local points, right = path_points(plot:svg(), "fill%-opacity"), 0
    for _, point in ipairs(points) do
      right = math.max(right, point.x)
    end
    assert.is_true(#points > 100)
    for i = 1, #points // 2 do
      support.within(math.exp(-4 * points[i].x / right / 1.5), 1 - points[i].y / 300, 0.01)
    end
  end)

  it("is drawn by its edges alone if it would cover most of the plot", function()
    local plot = lt.exponential({ mean = 1 }):plot "reliability"
    plot.series[2] = { kind = "band", x = { 0, 6 }, y = { 0.3, 0.3 }, y2 = { 0.1, 0.1 } }
    support.contains(plot:svg(), 'fill-opacity="0.13"')
    plot.series[2].y = { 0.9, 0.9 }
    support.lacks(plot:svg(), 'fill-opacity="0.13"')
  end)
end)
