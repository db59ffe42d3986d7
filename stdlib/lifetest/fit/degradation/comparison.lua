-- Ranks the models and scales that the data allow, on one likelihood.
--
-- A process describes only the increments. So for repeated readings the common likelihood is that of each unit's later
-- readings given its first. For paths that is their whole likelihood, less that of the first readings alone.
local code = require "lifetest.base.code"
local core = require "lifetest.core"
local declared = require "lifetest.fit.degradation.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local models = require "lifetest.fit.degradation.model"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"

local comparison = {}

local Comparison = result.class(declared.classes.degradation_comparison)

-- A model whose AIC is lower by more than this fits clearly better (Burnham and Anderson, "Model Selection and
-- Multimodel Inference").
local CLEARLY_BETTER = 4
-- Lives that differ by more than this factor would lead to different decisions.
local DIFFERENT_LIFE = 1.5
-- A saturating path is slow to fit, so it is tried unasked only up to this many readings.
local MOST_FOR_SATURATING = 2000
local CHOICES = { "model", "path", "time_scale", "value_scale" }
local TITLES = {
  linear = "random lines",
  saturating = "saturating paths",
  destructive = "one line",
  wiener = "Wiener process",
  gamma = "gamma process",
}

--- A model and its scales in words, such as "random lines, log value, square root of time".
---@param choice { model: string, path: string?, time_scale: string, value_scale: string }
---@return string
function comparison.title(choice)
  return TITLES[choice.model == "paths" and choice.path or choice.model]
    .. (choice.value_scale == "log" and ", log value" or "")
    .. (({ sqrt = ", square root of time", log = ", log time" })[choice.time_scale] or "")
end

local function row_of(choice, model)
  local life = core.crossing_life(core.degradation_crossing(model, model.theta))
  local of_first = choice.model == "paths" and models.log_likelihood(models.first_readings(model, #model.stress_of))
  local log_likelihood = models.log_likelihood(model) - (of_first or 0)
  return {
    model = choice.model,
    path = choice.model == "paths" and choice.path or nil,
    time_scale = choice.time_scale,
    value_scale = choice.value_scale,
    log_likelihood = log_likelihood,
    aic = 2 * #model.theta - 2 * log_likelihood,
    b10 = core.quantile(life, 0.1),
    median = core.quantile(life, 0.5),
    misses_differences = models.misses_differences(model),
  }
end

-- A candidate that these data do not allow is left out.
local function try(fields, choice)
  local is_chosen = true
  for _, name in ipairs(CHOICES) do
    is_chosen = is_chosen and choice[name] == fields[name]
  end
  if is_chosen then return nil end
  local rival = tables.merge(fields, choice)
  rival.fixed = nil
  local is_fitted, model = pcall(models.fit, rival)
  core.checkpoint()
  if not (is_fitted or errors.code_of(model)) then error(model, 0) end
  return is_fitted and row_of(choice, model) or nil
end

-- Paths may level off if they are straighter against the square root of time than against time.
local function may_level_off(rows)
  local aic = {}
  for _, row in ipairs(rows) do
    if row.path == "linear" and row.value_scale == "linear" then aic[row.time_scale] = row.aic end
  end
  return aic.sqrt and aic.linear and aic.sqrt < aic.linear
end

local function add_rivals(rows, fields)
  for _, model in ipairs(fields.data.is_repeated and { "paths", "wiener", "gamma" } or { "destructive" }) do
    for _, value_scale in ipairs { "linear", "log" } do
      for _, time_scale in ipairs { "linear", "sqrt", "log" } do
        rows[#rows + 1] =
          try(fields, { model = model, path = "linear", time_scale = time_scale, value_scale = value_scale })
      end
    end
  end
  if fields.data.readings <= MOST_FOR_SATURATING and may_level_off(rows) then
    rows[#rows + 1] =
      try(fields, { model = "paths", path = "saturating", time_scale = "linear", value_scale = "linear" })
  end
end

-- What the user must add to get another row's model in place of their own.
local function settings_for(row, own)
  return format.list(
    tables.map(
      CHOICES,
      function(name)
        return row[name] and row[name] ~= (own[name] or "linear") and code.setting(name, row[name]) or nil
      end
    )
  )
end

local function add_warnings(self, own, best)
  local shortest = own
  if own.aic > best.aic + CLEARLY_BETTER then
    return result.warn(
      self,
      "better_model",
      "Another model fits these readings clearly better (%s; its AIC is lower by %s), and puts the B10 life at "
        .. "%s. To use it, give %s.",
      comparison.title(best),
      format.figure(own.aic - best.aic, 3),
      best.b10,
      settings_for(best, own)
    )
  end
  for _, row in ipairs(self.rows) do
    if row.is_plausible and row.b10 < shortest.b10 then shortest = row end
  end
  if shortest.b10 * DIFFERENT_LIFE < own.b10 then
    result.warn(
      self,
      "model_matters",
      "Another model fits about as well (%s), and puts the B10 life at only %s. The bounds do not allow for that, so "
        .. "choose by what is known of the mechanism, or test for longer.",
      comparison.title(shortest),
      shortest.b10
    )
  end
end

---@param fields Fields those of the chosen model, with every default filled in
---@param model DegradationModel
---@return lifetest.degradation_comparison
function comparison.of(fields, model)
  local own = tables.merge(row_of(fields, model), { is_chosen = true })
  local rows = { own }
  add_rivals(rows, fields)
  tables.sort_by(rows, function(row) return row.aic end)
  -- A process that misses the differences between units can describe the readings well and still give a wrong life.
  local best = tables.map(rows, function(row) return not row.misses_differences and row or nil end)[1] or rows[1]
  for _, row in ipairs(rows) do
    row.is_chosen, row.is_plausible = row == own, row.aic <= best.aic + CLEARLY_BETTER and not row.misses_differences
  end
  local self = result.new(Comparison, { rows = rows })
  add_warnings(self, own, best)
  return self
end

return comparison
