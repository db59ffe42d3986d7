-- The parts of probability paper.
local blocks = require "lifetest.report.blocks"
local core = require "lifetest.core"
local curves = require "lifetest.plot.curves"
local format = require "lifetest.format"
local interval = require "lifetest.fit.interval"
local tables = require "lifetest.tables"

local paper = {}

local MOST_POINTS, MOST_LIKELIHOOD_ROWS = 500, 5000

---@param name string?
---@param style integer
---@param handle userdata life data
---@return Series
function paper.points(name, style, handle)
  local times, probabilities = core.positions(handle, MOST_POINTS)
  return curves.points(name, style, times or {}, times and probabilities or {})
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
  return {
    kind = "line",
    name = name,
    style = style,
    x = tables.map(probabilities, function(p) return life:quantile(p) end),
    y = probabilities,
  }
end

--- Pointwise 95% bounds on the share failed. Large data get Fisher's, which are then the same and far quicker.
---@param fitted table
---@param style integer
---@param from number
---@param to number
---@return Series?
function paper.band(fitted, style, from, to)
  if not fitted._model or fitted.method == "weibayes" or fitted.parameters == 0 or to <= 0 then return nil end
  local method = fitted.data._summary.rows > MOST_LIKELIHOOD_ROWS and "fisher" or "likelihood"
  local band = {
    kind = "band",
    name = "95% confidence" .. (fitted.use and " at use" or ""),
    style = style,
    x = {},
    y = {},
    y2 = {},
  }
  local is_linear = fitted.life._family.is_linear
  for _, time in
    ipairs(
      curves.grid(
        math.max(from, to * (is_linear and 1e-3 or 1e-100)),
        to,
        fitted._model.least_gap and 12 or 24,
        not is_linear
      )
    )
  do
    local bound = interval.try(fitted, { reliability_at = time, method = method })
    if bound then
      band.x[#band.x + 1], band.y[#band.y + 1], band.y2[#band.y2 + 1] = time, 1 - bound.upper, 1 - bound.lower
    end
  end
  return band
end

---@param family Family
---@param series Series[]
---@param probabilities number[]
---@param context { time_unit: string? }
---@return table
function paper.description(family, series, probabilities, context)
  return {
    title = format.capital(
      family.has_kernel_shape and "gamma fit on Weibull paper" or family.title .. " probability paper"
    ),
    series = series,
    x = { label = blocks.timed("time", context), scale = not family.is_linear and "log" or nil },
    y = {
      label = "share failed",
      scale = "probability",
      family = family.name,
      min = probabilities[1],
      max = probabilities[#probabilities],
    },
  }
end

return paper
