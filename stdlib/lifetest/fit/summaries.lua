-- The sets of intervals that a fit or an acceleration model reports.
local declared = require "lifetest.fit.fields"
local errors = require "lifetest.base.errors"
local interval = require "lifetest.fit.interval"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local summaries = { computed = {} }
local computed, Percentiles = summaries.computed, result.class(declared.classes.percentiles)

--- From this many rows, a compound life's reports use Fisher's bounds, since each profile would take seconds.
summaries.MANY_ROWS = 3000

local USUAL_QUANTILES = { 0.01, 0.05, 0.1, 0.5, 0.9 }

--- The confidence, side and method of a fit's reports and plots.
---@param fitted Fitted
---@return { confidence: number, side: string, method: string }
function summaries.wanted(fitted)
  if fitted.method == "weibayes" then
    return { confidence = fitted.confidence, side = "lower", method = "likelihood" }
  end
  local given = fitted._bounds
    or { confidence = 0.95, side = "both", method = fitted._is_large and "fisher" or "calibrated" }
  return { confidence = given.confidence, side = given.side, method = given.method }
end

local function has_intervals(fitted) return fitted._model and interval.parameters_of(fitted)[1] end

local function standard_set(fitted, changes)
  if not has_intervals(fitted) then return {} end
  local function try(target) return (interval.try(fitted, tables.merge(summaries.wanted(fitted), changes, target))) end
  local set = tables.map(
    fitted.modes and {} or interval.parameters_of(fitted),
    function(parameter) return try { of = parameter.name } end
  )
  set[#set + 1] = fitted.life:quantile(0.1) < math.huge and try { quantile = 0.1 } or nil
  return set
end

function computed:calibrated_bounds()
  return standard_set(self, { method = self._is_large and "fisher" or "calibrated" })
end

function computed:bounds()
  if self._bounds and self._bounds.method == "calibrated" then return self.calibrated_bounds end
  return standard_set(self, not (self._bounds or self._is_large) and { method = "likelihood" } or nil)
end

function computed:reported_bounds() return self._bounds and self.bounds or self.calibrated_bounds end

-- A share that the life never reaches, or that has no bound, is left out.
function computed:reported_percentiles()
  return tables.map(
    has_intervals(self) and USUAL_QUANTILES or {},
    function(quantile)
      return quantile < self.life:cdf(math.huge)
          and interval.try(self, tables.merge(summaries.wanted(self), { quantile = quantile }))
        or nil
    end
  )
end

function computed:b10()
  return has_intervals(self)
      and interval.try(self, tables.merge(summaries.wanted(self), { quantile = 0.1, side = "lower" }))
    or nil
end

---@param fitted Fitted
---@param given table<any, any>?
---@return lifetest.percentiles
function summaries.percentiles(fitted, given)
  given = given or {}
  if types.is_plain_table(given) and given[1] then
    local listed = { table.unpack(given) }
    given = tables.merge(
      given,
      { quantiles = given.quantiles and errors.raise("percentiles: list the probabilities once") or listed }
    )
    table.move({}, 1, #listed, 1, given)
  end
  local fields = tables.merge(schema.check(declared["fit:percentiles"], given, "percentiles"))
  local request = tables.merge(summaries.wanted(fitted), fields)
  local percentiles =
    result.new(Percentiles, { confidence = request.confidence, side = request.side, method = request.method })
  request.quantiles = nil
  percentiles.rows = tables.map(fields.quantiles or USUAL_QUANTILES, function(quantile)
    local bound = fitted:interval(tables.merge(request, { quantile = quantile }))
    result.inherit_warnings(percentiles, bound)
    percentiles.method = bound.method ~= request.method and bound.method or percentiles.method
    return { quantile = quantile, estimate = bound.estimate, lower = bound.lower, upper = bound.upper }
  end)
  return tables.extend(percentiles, percentiles.rows)
end

return summaries
