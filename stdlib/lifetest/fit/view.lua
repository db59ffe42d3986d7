local blocks = require "lifetest.render.blocks"
local data_views = require "lifetest.data.view"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = {}

local METHODS = {
  likelihood = "maximum likelihood",
  rank_x = "regression of time on rank",
  rank_y = "regression of rank on time",
  weibayes = "Weibayes lower bound",
  first_failure = "maximum likelihood, with the location from the first failure",
}
local INTERVALS =
  { likelihood = "likelihood ratio", fisher = "Fisher information", bootstrap = "bootstrap", weibayes = "Weibayes" }

--- The table of a fit's or a model's standard intervals.
---@param fitted Fitted
---@return Block?
function views.bounds_table(fitted)
  if fitted.method == "weibayes" then
    return {
      title = "Lower bounds at " .. format.percent(fitted.confidence) .. " confidence",
      columns = { "", "at least" },
      rows = tables.map(fitted.bounds, function(bound) return { bound.of, blocks.rounded(bound.lower, 5) } end),
    }
  end
  local rows = tables.map(fitted.bounds, function(bound)
    local name = fitted.coefficients and fitted.coefficients[bound.of] and "coefficient of " .. bound.of
      or bound.of:gsub("_", " ")
    return { name, blocks.rounded(bound.estimate, 5), blocks.rounded(bound.lower, 5), blocks.rounded(bound.upper, 5) }
  end)
  local of_what = (fitted.method or "likelihood") == "likelihood" and "likelihood intervals"
    or "intervals of the likelihood fit"
  return rows[1]
    and {
      title = "95% " .. of_what .. (fitted.use and ", at use" or ""),
      columns = { "", "estimate", "lower", "upper" },
      rows = rows,
    }
end

function views.fit(fitted, context)
  return {
    blocks.facts {
      { "life", blocks.value(fitted.life) },
      { "method", METHODS[fitted.method] },
      { "data", not context.in_plan and data_views.summary(fitted.data) },
      { "mean life", blocks.time(fitted.life.mean, context) },
      { "log likelihood", fitted.log_likelihood },
      { "AIC", fitted.aic },
    },
    views.bounds_table(fitted),
  }
end

function views.interval(bound)
  local range = bound.side == "both" and format.fill("from %s to %s", bound.lower, bound.upper)
    or format.fill(bound.side == "lower" and "at least %s" or "at most %s", bound[bound.side])
  return {
    blocks.facts {
      { bound.of, bound.method == "weibayes" and "no estimate, only a bound" or bound.estimate },
      { format.percent(bound.confidence) .. " confidence", range },
      { "method", INTERVALS[bound.method] },
    },
  }
end

return views
