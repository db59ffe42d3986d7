-- Refuses data that a degradation model cannot describe. Each error names the cause and the way out.
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"

local refusals = {}

-- The first readings of a saturating path may lie this many times the range of all readings away from its start. The
-- first figure is for readings at time 0, and the second for later ones.
local START_TOLERANCE, FAR_START = 0.2, 3

local function reading(data, row)
  local unit = 1
  while data._first_rows[unit + 1] <= row do
    unit = unit + 1
  end
  local name = data._names[unit] and " of unit " .. errors.show(data._names[unit]) or ""
  return format.fill("the reading%s at time %s", name, data._times[row])
end

local function first_row_where(list, is_wrong)
  for row, value in ipairs(list) do
    if is_wrong(value) then return row end
  end
  return nil
end

local function is_not_positive(value) return value <= 0 end

local function check_logarithms(fields)
  local data = fields.data
  local row = fields.value_scale == "log" and first_row_where(data._values, is_not_positive)
  if row then
    errors.raise(
      'degradation: value_scale = "log" needs values above zero, but %s is %s. Use value_scale = "linear", or leave '
        .. "out the early readings, as with after = 0",
      reading(data, row),
      data._values[row]
    )
  end
  if fields.value_scale == "log" and fields.threshold <= 0 then
    errors.raise('degradation: value_scale = "log" needs a threshold above zero, not %s', fields.threshold)
  end
  if fields.time_scale == "log" and first_row_where(data._times, is_not_positive) then
    errors.raise(
      'degradation: time_scale = "log" needs times above zero, but there are readings at time 0. Leave them out with '
        .. 'after = 0, or use time_scale = "sqrt"'
    )
  end
end

local function check_combination(fields)
  if fields.path == "saturating" and fields.model ~= "paths" then
    errors.raise('degradation: path = "saturating" goes only with model = "paths"')
  end
  if fields.time_scale ~= "log" then return end
  if fields.path == "saturating" then errors.raise('degradation: a saturating path cannot have time_scale = "log"') end
  if fields.laws and (fields.model == "wiener" or fields.model == "gamma") then
    errors.raise(
      'degradation: with time_scale = "log" a stress does not change the increments, so a process cannot have laws. '
        .. 'Use model = "paths", or another time scale'
    )
  end
end

local function most_readings(data)
  local most = 0
  for unit = 1, data.units do
    most = math.max(most, data._first_rows[unit + 1] - data._first_rows[unit])
  end
  return most
end

local function check_readings(fields)
  local data, model = fields.data, fields.model
  if model == "destructive" and data.is_repeated then
    errors.raise(
      'degradation: model = "destructive" takes one reading a unit, but these units were read repeatedly. Use model = '
        .. '"paths". If each reading did destroy its specimen, read the data without the unit'
    )
  end
  if model ~= "destructive" and not data.is_repeated then
    errors.raise(
      'degradation: model = "%s" needs repeated readings, but there is one reading a unit. If measuring destroys the '
        .. 'unit, use model = "destructive". Otherwise say which unit each reading belongs to',
      model
    )
  end
  local time = data._times[1]
  if not first_row_where(data._times, function(other) return other ~= time end) then
    errors.raise("degradation: every reading is at time %s, so they show no change. Add readings at other times", time)
  end
  if model ~= "paths" then return end
  local fixed = fields.fixed or {}
  if data.units < 3 and not (fixed.slope_sd or fixed.log_rate_sd) then
    errors.fail(
      "no_estimate",
      'degradation: with %s, "paths" cannot tell how units differ. Test at least 3, or use model = "wiener"',
      format.count(data.units, "unit")
    )
  end
  if most_readings(data) < 3 and not (fixed.error_sd or fixed.start_sd == 0) then
    errors.fail(
      "no_estimate",
      "degradation: with two readings a unit, the error of a reading cannot be told from the differences between "
        .. 'units. Give it, as in fixed = { error_sd = 0.1 }, or use model = "wiener"'
    )
  end
end

--- Checks what can be checked before the direction of the paths is known.
---@param fields Fields
function refusals.check_data(fields)
  check_combination(fields)
  check_readings(fields)
  check_logarithms(fields)
end

--- Raises the error for a threshold that lies behind the paths.
---@param model DegradationModel
function refusals.wrong_side(model)
  local is_rising = model.value_unit < 0
  errors.raise(
    "degradation: the readings start near %s and %s, so they lead away from the threshold %s, or had passed it at the "
      .. "start. Give a threshold %s the start, in the units of the readings",
    format.figure(model.start, 4),
    is_rising and "do not fall" or "do not rise",
    model.threshold,
    is_rising and "above" or "below"
  )
end

local function check_increment(model, data, row)
  if data._times[row] == data._times[row - 1] then
    errors.raise(
      'degradation: %s is there twice, which a process does not allow. Keep one of them, or use model = "paths"',
      reading(data, row)
    )
  end
  local change = (data._values[row] - data._values[row - 1]) * model.value_unit
  if model.path == "gamma" and change <= 0 then
    errors.raise(
      "degradation: a gamma process moves toward the threshold in every step, but %s %s, from %s to %s. Use model = "
        .. '"wiener" or "paths", which allow that',
      reading(data, row),
      change == 0 and "stays level" or model.value_unit > 0 and "falls" or "rises",
      data._values[row - 1],
      data._values[row]
    )
  end
end

--- Checks the paths against the direction in which the threshold lies.
---@param model DegradationModel
---@param data Measurements
---@param first number the mean first reading, on the value scale
function refusals.check_paths(model, data, first)
  local is_process, progress, values = model.path == "wiener" or model.path == "gamma", 0, data._values
  local tolerance = math.abs(model.value_unit) * (data._times[1] == 0 and START_TOLERANCE or FAR_START)
  if model.path == "saturating" and math.abs(first - model.value_origin) > tolerance then
    first = model.is_log_value and math.exp(first) or first
    errors.raise(
      "degradation: a saturating path starts from %s, but the readings start near %s. Give their start, as in "
        .. "fixed = { start = %s }",
      model.start,
      format.figure(first, 4),
      format.number(first, 3)
    )
  end
  for unit = 1, data.units do
    progress = progress + values[data._first_rows[unit + 1] - 1] - values[data._first_rows[unit]]
  end
  if data.is_repeated and progress * model.value_unit <= 0 then refusals.wrong_side(model) end
  for unit = 1, is_process and data.units or 0 do
    for row = data._first_rows[unit] + 1, data._first_rows[unit + 1] - 1 do
      check_increment(model, data, row)
    end
  end
end

--- Raises the error for a search that found no maximum.
---@param model DegradationModel
---@param status string?
function refusals.no_estimate(model, status)
  if status == "spread_vanishes" then
    errors.fail(
      "no_estimate",
      "degradation: the model fits these readings exactly, so their error cannot be estimated. Use the readings as "
        .. "they were measured, or more of them%s",
      model.path == "linear" and ", or give the error, as in fixed = { error_sd = 0.01 }" or ""
    )
  end
  if status ~= "no_convergence" and status ~= "infeasible" then errors.unsolved("degradation", status) end
  local advice = "They may be too few for this model: hold a parameter with fixed, or try another model"
  if model.path == "saturating" then
    advice = 'The paths may not level off within the test: try path = "linear"'
  elseif model.terms > 0 then
    advice = "A law needs clear degradation at two levels of its stress or more, and the stresses must not change "
      .. "together. Give a coefficient as known, or try other scales"
  end
  errors.fail("no_estimate", "degradation: the likelihood has no maximum for these data. %s", advice)
end

return refusals
