local blocks = require "lifetest.report.blocks"
local data_views = require "lifetest.report.views.data"
local format = require "lifetest.format"
local tables = require "lifetest.tables"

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
---@param fitted table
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
      { "life", blocks.life(fitted.life) },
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

function views.fit_comparison(comparison)
  return {
    {
      title = "Fits, best first",
      columns = { "life", "log likelihood", "AICc", "BIC", "Anderson-Darling" },
      rows = tables.map(
        comparison.rows,
        function(row)
          return {
            blocks.life(row.life),
            row.log_likelihood,
            row.aicc,
            row.bic,
            blocks.rounded(row.anderson_darling, 3),
          }
        end
      ),
    },
  }
end

function views.kaplan_meier(estimate)
  return {
    { text = data_views.summary(estimate.data) },
    {
      title = format.fill("Kaplan-Meier estimate, with %s bounds", format.percent(estimate.confidence)),
      columns = { "time", "at risk", "failed", "reliability", "lower", "upper" },
      rows = tables.map(
        estimate.steps,
        function(step)
          return {
            step.time,
            step.at_risk,
            step.failed,
            blocks.rounded(step.reliability, 4),
            blocks.rounded(step.lower, 4),
            blocks.rounded(step.upper, 4),
          }
        end
      ),
    },
  }
end

return views
