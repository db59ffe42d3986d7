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
local INTERVALS = {
  likelihood = "likelihood ratio",
  fisher = "Fisher information",
  bootstrap = "bootstrap",
  weibayes = "Weibayes",
  calibrated = "calibrated",
}
-- A median up to this many times the longest time is near enough to the data to be stated.
local NEAR_DATA = 1.5

--- A table of estimates with their bounds, which all have one confidence, side and method.
---@param title string
---@param kind { confidence: number, side: string, method: string }
---@param rows { [1]: Cell, estimate: number, lower: number, upper: number }[]
---@return Block
function views.table_of_bounds(title, kind, rows)
  local columns = tables.extend(
    { kind.method ~= "weibayes" and "estimate" or nil },
    kind.side == "both" and { "lower", "upper" } or { kind.side }
  )
  return {
    title = format.say(
      "%s, with %s %s bounds (%s)",
      title,
      format.percent(kind.confidence),
      kind.side == "both" and "two-sided" or kind.side,
      INTERVALS[kind.method]
    ),
    columns = tables.extend({ "" }, columns),
    rows = tables.map(rows, function(row)
      return tables.extend({ row[1] }, tables.map(columns, function(name) return blocks.rounded(row[name], 4) end))
    end),
  }
end

--- The table of a fit's or a model's standard intervals.
---@param fitted Fitted
---@return Block?
function views.bounds_table(fitted)
  local bounds = fitted.reported_bounds
  local rows = tables.map(bounds, function(bound)
    local name = fitted.coefficients and fitted.coefficients[bound.of] and "coefficient of " .. bound.of
      or bound.of:gsub("_", " ")
    return tables.merge(bound, { name })
  end)
  local is_other = fitted.method and fitted.method ~= "likelihood" and fitted.method ~= "weibayes"
  return rows[1]
    and views.table_of_bounds(
      is_other and "The likelihood fit" or fitted.use and "Estimates at use" or "Estimates",
      bounds[#bounds],
      rows
    )
end

local function percentile_rows(fitted, prefix)
  return tables.map(fitted.reported_percentiles, function(bound)
    local is_beyond = fitted.longest_time and bound.estimate > NEAR_DATA * fitted.longest_time
    return tables.merge(
      bound,
      { prefix .. bound.of:gsub("^B(.*) life", "%1%% failed") .. (is_beyond and " (beyond the data)" or "") }
    )
  end)
end

--- The table of percentiles of some fits, each with the words that start its rows.
---@param fits { [1]: Fitted, [2]: string }[]
---@param context ViewContext
---@return Block?
function views.percentiles_table(fits, context)
  local rows = {}
  for _, each in ipairs(fits) do
    tables.extend(rows, percentile_rows(each[1], each[2]))
  end
  return rows[1]
    and views.table_of_bounds(
      blocks.timed(fits[1][1].use and "Percentiles at use" or "Percentiles", context),
      rows[1],
      rows
    )
end

local function is_within_data(fitted)
  return fitted.longest_time and fitted.life.median <= NEAR_DATA * fitted.longest_time
end

--- The B10 life with its lower bound, and the median if the data reach it.
---@param fitted Fitted
---@param context ViewContext
---@return string
function views.headline(fitted, context)
  local function time(value) return blocks.rounded(value, 4, context.time_unit).text end
  local bound, at_use = fitted.b10, fitted.use and " at use (" .. blocks.value(fitted.use) .. ")" or ""
  local sure = bound
    and format.say(
      "at least %s with %s confidence (%s)",
      time(bound.lower),
      format.percent(bound.confidence),
      INTERVALS[bound.method]
    )
  local b10 = fitted.life:quantile(0.1)
  if b10 == math.huge then return "Fewer than 10% of the units are estimated ever to fail, so there is no B10 life." end
  if fitted.method == "weibayes" then return format.say("The B10 life is %s.", sure) end
  return format.say(
    "The B10 life%s is estimated at %s%s.%s",
    at_use,
    time(b10),
    sure and ", and is " .. sure or "",
    is_within_data(fitted) and " Half fail by about " .. time(fitted.life.median) .. "." or ""
  )
end

local function against_single(test)
  return format.say(
    "better by %s in log likelihood%s",
    format.figure(test.statistic / 2, 3),
    test.p_value and " (p = " .. format.figure(test.p_value, 2) .. ")" or ""
  )
end

---@param fitted Fit
---@param context ViewContext
---@return Block[]
function views.fit(fitted, context)
  return tables.extend({ not context.in_plan and { text = views.headline(fitted, context) } or nil }, {
    blocks.facts {
      { "life", blocks.value(fitted.life) },
      { "method", METHODS[fitted.method] },
      { "data", not context.in_plan and data_views.summary(fitted.data) },
      {
        "mean life",
        is_within_data(fitted) and fitted.life.mean < math.huge and blocks.time(fitted.life.mean, context),
      },
      {
        "see also",
        fitted.life.family == "exponential" and "mtbf { data = ... }, for the chi-square bounds of the standards",
      },
      { "log likelihood", blocks.likelihood(fitted.log_likelihood) },
      { "against one life", fitted.against_single and against_single(fitted.against_single) },
      { "AIC", blocks.likelihood(fitted.aic) },
    },
    views.bounds_table(fitted),
    views.percentiles_table({ { fitted, "" } }, context),
  })
end

---@param percentiles lifetest.percentiles
---@param context ViewContext
---@return Block[]
function views.percentiles(percentiles, context)
  local rows = tables.map(
    percentiles.rows,
    function(row) return tables.merge(row, { format.percent(row.quantile, 6) .. " failed" }) end
  )
  return { views.table_of_bounds(blocks.timed("Percentiles", context), percentiles, rows) }
end

---@param bound lifetest.interval
---@return Block[]
function views.interval(bound)
  local range = bound.side == "both" and format.say("from %s to %s", bound.lower, bound.upper)
    or format.say(bound.side == "lower" and "at least %s" or "at most %s", bound[bound.side])
  return {
    blocks.facts {
      { bound.of, bound.method == "weibayes" and "no estimate, only a bound" or bound.estimate },
      { format.percent(bound.confidence) .. " confidence", range },
      { "method", INTERVALS[bound.method] .. (bound.exact and ", exact" or "") },
    },
  }
end

return views
