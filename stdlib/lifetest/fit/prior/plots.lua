-- Each prior of a fit against its posterior.
local curves = require "lifetest.render.curves"
local distribution = require "lifetest.life.distribution"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local STANDARD = distribution.normal { mean = 0, sd = 1 }
-- The posterior's quantiles are taken at normal scores that are this far apart, and this many to each side.
local STEP, STEPS = 0.2, 15

local function posterior_quantiles(fitted, row)
  local values = {}
  for step = 1, STEPS do
    local confidence = 2 * STANDARD:cdf(step * STEP) - 1
    local found =
      fitted:interval { of = not row.quantile and row.of or nil, quantile = row.quantile, confidence = confidence }
    values[-step], values[0], values[step] = found.lower, found.estimate, found.upper
  end
  return values
end

-- The density at each quantile is the rate at which the probability grows between its two neighbours.
local function posterior_line(values, is_log)
  local line = { kind = "line", name = "posterior", style = 1, x = {}, y = {} }
  for step = 1 - STEPS, STEPS - 1 do
    local width = is_log and math.log(values[step + 1] / values[step - 1]) or values[step + 1] - values[step - 1]
    if width > 0 then
      line.x[#line.x + 1], line.y[#line.y + 1] = values[step], STANDARD:pdf(step * STEP) * 2 * STEP / width
    end
  end
  return line
end

local function plot_of(number)
  return function(fitted)
    local row = fitted.prior and fitted.prior[number]
    if not row then return nil, fitted.prior and "the fit has fewer priors than that" or "the fit has no prior" end
    local values, sign, name = posterior_quantiles(fitted, row), row.is_negated and -1 or 1, row.of:gsub("_", " ")
    local from, to = math.min(row.lower, values[-STEPS]), math.max(row.upper, values[STEPS])
    local is_log = from > 0 and to / from > 8
    local function density(x) return row.distribution:pdf(sign * x) * (is_log and x or 1) end
    local xs = tables.extend(curves.grid(from, to, 60, is_log), curves.grid(row.lower, row.upper, 60, is_log))
    table.sort(xs)
    return {
      title = format.fill("The %s, before and after the data", name),
      x = { label = name, scale = is_log and "log" or nil },
      y = { label = is_log and "density of the logarithm" or "density", min = 0 },
      series = { curves.line("prior", 2, xs, density), posterior_line(values, is_log) },
    }
  end
end

return { prior = plot_of(1), second_prior = plot_of(2), third_prior = plot_of(3) }
