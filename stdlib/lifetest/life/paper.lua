-- The parts of probability paper.
local blocks = require "lifetest.render.blocks"
local core = require "lifetest.core"
local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local paper = {}

local MOST_POINTS = 500

---@param name string?
---@param style integer
---@param handle userdata life data
---@return Series
function paper.points(name, style, handle)
  local positions = core.positions(handle, MOST_POINTS) or { times = {}, probabilities = {} }
  return curves.points(name, style, positions.times, positions.probabilities)
end

--- Marks along the foot of the paper, where units were last seen running. Nil if there are none.
---@param handle userdata
---@param probabilities number[]
---@return Series?
function paper.suspensions(handle, probabilities)
  local times = core.suspension_times(handle, MOST_POINTS)
  return times[1]
    and {
      kind = "marks",
      name = "suspensions",
      style = 0,
      x = times,
      y = tables.map(times, function() return probabilities[1] end),
    }
end

--- Probabilities that span the points, evenly in log odds.
---@param all Series[]
---@param count integer
---@return number[]
function paper.probabilities(all, count)
  local low, high = 0.02, 0
  for _, series in ipairs(all) do
    low, high = math.min(low, series.y[1] or low), math.max(high, series.y[#series.y] or high)
  end
  local from, to = math.log(low / (1 - low)) - 0.7, high == 0 and 3 or math.max(-1.5, math.log(high / (1 - high)) + 1.2)
  return tables.map(curves.grid(from, to, count), function(log_odds) return 1 / (1 + math.exp(-log_odds)) end)
end

---@param name string?
---@param style integer
---@param life Distribution
---@param probabilities number[]
---@return Series
function paper.line(name, style, life, probabilities)
  probabilities = tables.map(probabilities, function(p) return p < life:cdf(math.huge) and p or nil end)
  return {
    kind = "line",
    name = name,
    style = style,
    x = tables.map(probabilities, function(p) return life:quantile(p) end),
    y = probabilities,
  }
end

---@param family Family
---@param series Series[]
---@param probabilities number[]
---@param context ViewContext
---@return PlotDescription
function paper.description(family, series, probabilities, context)
  family = family.paper or family
  return {
    title = format.capital(
      family.has_no_paper and "gamma fit on Weibull paper" or family.title .. " probability paper"
    ),
    series = series,
    x = { label = blocks.timed("time", context), scale = not family.is_linear and "log" or nil },
    y = {
      label = "percent failed",
      scale = "probability",
      guides = { { at = 0.1, label = "B10" }, { at = 1 - math.exp(-1), label = "63.2%" } },
      family = family.name,
      min = probabilities[1],
      max = probabilities[#probabilities],
    },
  }
end

--- Returns the probabilities for a limited population, whose curve levels off. They follow its share failed up to
--- `time`, and one more is added above the share that can fail.
---@param probabilities number[]
---@param life Distribution
---@param time number
---@return number[]
function paper.up_to(probabilities, life, time)
  local first = math.min(probabilities[1], life:cdf(time) / 10)
  local shares = tables.map(
    curves.grid(life:quantile(first), time, 60, not life._family.is_linear),
    function(t) return life:cdf(t) end
  )
  return tables.extend(shares, { math.min(3 * life.share, (1 + life.share) / 2) })
end

return paper
