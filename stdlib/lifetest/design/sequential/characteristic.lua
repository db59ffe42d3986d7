-- Plots of what a test of two lives does, against the true life.
local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local distribution = require "lifetest.life.distribution"

local characteristic = {}

-- Returns a function from a position to a true life, and the axis for it. Within one family, the parameters are
-- interpolated so that h0 is at 0 and h1 at 1. Otherwise the lives are h0 with its times scaled.
local function lives_between(test)
  local h0, h1 = test.h0, test.h1
  local only_scale_differs = h0.family == h1.family
    and h0._spread == h1._spread
    and h0.location == h1.location
    and not h0._family.is_linear
  if h0.family ~= h1.family or h0._family.is_compound then
    return function(share) return distribution.scaled(h0, 2 ^ (1 - 2 * share)) end,
      { label = "median life, with the good product's shape" },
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
    { label = only_scale_differs and "true mean life" or "true life, from good (0) to bad (1) in every parameter" },
    only_scale_differs and "mean"
end

---@param test SequentialTest|lifetest.prst
---@param context ViewContext
---@param title string
---@param y Axis
---@param measure fun(life: Distribution): number?
---@param at_hypotheses { h0: number, h1: number }
---@return PlotDescription
function characteristic.against_life(test, context, title, y, measure, at_hypotheses)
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
      curves.points("good product", 3, { position(test.h0, 0) }, { at_hypotheses.h0 }),
      curves.points("bad product", 2, { position(test.h1, 1) }, { at_hypotheses.h1 }),
    },
  }
end

---@param test SequentialTest|lifetest.prst
---@param context ViewContext
---@param measure fun(life: Distribution): number? the chance of accepting
---@return PlotDescription
function characteristic.operating(test, context, measure)
  return characteristic.against_life(
    test,
    context,
    "Operating characteristic",
    { label = "chance of accepting", min = 0, max = 1.02, percent = true },
    measure,
    { h0 = 1 - test.risks.producer, h1 = test.risks.consumer }
  )
end

return characteristic
