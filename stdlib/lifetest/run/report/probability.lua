-- A probability plot of a run's units against the two hypotheses. A hypothesis that is a range of lives is a band.
local curves = require "lifetest.render.curves"
local families = require "lifetest.life.distribution.families"
local operating = require "lifetest.run.protocol.operating"
local paper = require "lifetest.life.paper"
local plot = require "lifetest.render.plot"
local tables = require "lifetest.base.tables"
local terms = require "lifetest.run.protocol.terms"

-- The share failed that the paper shows at the least, and at the most.
local LOWEST, HIGHEST = 0.01, 0.95

local function hypothesis_series(name, style, lives, times, range)
  local lows, highs = {}, {}
  for i, time in ipairs(times) do
    local shares = tables.map(lives, function(life) return math.max(range[1] / 2, math.min(0.9999, life:cdf(time))) end)
    lows[i], highs[i] = math.min(table.unpack(shares)), math.max(table.unpack(shares))
  end
  return {
    lives[2] and { kind = "band", style = style, x = times, y = lows, y2 = highs }
      or { kind = "line", style = style, x = {}, y = {} },
    { kind = "line", name = name, style = style, x = times, y = highs },
    { kind = "line", style = style, x = times, y = lows },
  }
end

local function time_grid(lives, run, range)
  local from, to = math.huge, 0
  for _, life in ipairs(tables.extend(tables.extend({}, lives.bad), lives.good or {})) do
    from, to = math.min(from, life:quantile(range[1])), math.max(to, life:quantile(range[2]))
  end
  for _, unit in ipairs(run.units) do
    local age = unit.to or unit.age
    from, to = age > 0 and math.min(from, 0.9 * age) or from, math.max(to, 1.1 * age)
  end
  return curves.grid(math.max(from, to * 1e-5), to, 120, true)
end

--- The plot, or nil for a test that states no lives, or before any unit has run.
---@param run TestRun
---@param context ViewContext
---@return Plot?
return function(run, context)
  local design = run.design
  if design.ratio or design.is_pass_fail or not terms.families(design)[1] or run.data.units == 0 then return nil end
  local sample = run.data --[[@as LifeData]]
  local points = paper.points("failures", 0, sample._handle)
  local range = { math.min(LOWEST, (points.y[1] or 1) / 2), math.max(HIGHEST, (1 + (points.y[#points.y] or 0)) / 2) }
  local lives = operating.hypothesis_lives(design)
  local times = time_grid(lives, run, range)
  local series = hypothesis_series("should fail", 2, lives.bad, times, range)
  tables.extend(series, lives.good and hypothesis_series("should pass", 1, lives.good, times, range) or {})
  series[#series + 1] = points.x[1] and points or nil
  series[#series + 1] = paper.suspensions(sample._handle, range)
  local family = families[terms.families(design)[1].family]
  local drawn = tables.map(series, function(each) return each.x[1] and each or nil end)
  local description = paper.description(family.has_no_paper and families.weibull or family, drawn, range, context)
  description.title = "The units against the hypotheses, in time on the stands"
  return plot.new(description)
end
