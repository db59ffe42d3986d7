-- Competing risks. Independent modes factor the likelihood, so each is fitted alone, with the others censored.
local compound = require "lifetest.life.compound"
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.fit.fit_modes.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local fit = require "lifetest.fit"
local format = require "lifetest.base.format"
local interval = require "lifetest.fit.interval"
local lazy = require "lifetest.base.lazy"
local registry = require "lifetest.base.registry"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local summaries = require "lifetest.fit.summaries"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local uncertainty = require "lifetest.fit.uncertainty"

local accelerate = lazy.module "lifetest.fit.accelerate"

local WHO, MOST_MODES = "fit_modes", 40
-- The core's solver takes this many parameters in all.
local MOST_PARAMETERS = 17

local methods = { percentiles = summaries.percentiles }

local function lives_of(self, left_out)
  return tables.map(self.data.modes, function(name) return name ~= left_out and self.modes[name].life or nil end)
end

function methods:without(name)
  local mode =
    self.data.modes[data.number_of(self.data, "without", "mode", schema.argument(declared["mode_fit:without"], name))]
  local rest = lives_of(self, mode)
  if not rest[1] then errors.raise("without: %s is the only mode, so nothing would fail", errors.show(mode)) end
  return rest[2] and compound.series(rest) or rest[1]
end

function methods:interval(given)
  if types.is_plain_table(given) and given.of and given.of ~= "mean" then
    errors.raise('interval: of can only be "mean" for the whole life. For a parameter, use .modes[name]:interval')
  end
  if types.is_plain_table(given) and types.is_plain_table(given.at) and (given.at[1] or given.at.profile) then
    errors.raise("interval: for the whole life, at must be constant stresses")
  end
  if not self._model then
    errors.raise(
      "interval: bounds on the whole life take at most %s parameters in all. Merge the rare modes",
      MOST_PARAMETERS
    )
  end
  return interval.of(self, given)
end

local ModeFit = result.class(declared.classes.mode_fit, methods, summaries.computed)

local function check_modes(fields, sample)
  local unnamed = core.summarize_data(core.select_rows(sample._handle, { mode = 0 })).failed
  if not sample.modes[1] then
    errors.raise(
      '%s: no failure has a mode. Name its column, as in read_data(path, { mode = "Mode" }), or write { 120, mode = '
        .. '"seal" }',
      WHO
    )
  elseif unnamed > 0 then
    errors.raise(
      '%s: %s no mode. Give each one, such as "unknown"',
      WHO,
      unnamed == 1 and "1 failure has" or unnamed .. " failures have"
    )
  elseif #sample.modes > MOST_MODES then
    errors.raise(
      "%s: the data have %s modes, and at most %s can be fitted. Check the column",
      WHO,
      #sample.modes,
      MOST_MODES
    )
  end
  for _, by_mode in ipairs { type(fields.distribution) == "table" and fields.distribution or {}, fields.fixed or {} } do
    for name in pairs(by_mode) do
      data.number_of(sample, WHO, "mode", name)
    end
  end
end

local function fit_mode(fields, sample, number)
  local name, family = sample.modes[number], fields.distribution
  if type(family) == "table" then
    family = schema.value(WHO, "distribution." .. name, types.family, family[name] or family[tonumber(name)])
  end
  local own = data.select(sample, { mode = number, censoring = true })
  own.warnings, own.groups = {}, {}
  local request = {
    distribution = family,
    data = own,
    fixed = fields.fixed and (fields.fixed[name] or fields.fixed[tonumber(name)]),
    laws = fields.laws,
    use = fields.use,
    bounds = fields.bounds,
  }
  local holding = registry.has_no_script and "fixed, in the script that --plan prints," or "fixed"
  local is_fitted, fitted = pcall(
    function() return fields.laws and accelerate.accelerate(request) or fit.fit_part(request, holding) end
  )
  if is_fitted then return fitted end
  core.checkpoint()
  errors.raise(
    "%s: the mode %s, with %s, cannot be fitted: %s. Hold its shape, as in fixed = { [%s] = { shape = 2 } }, or "
      .. "merge it with another mode",
    WHO,
    errors.show(name),
    format.count(own.failed, "failure"),
    tostring(fitted):gsub("^.-%f[%w]fit: ", ""):gsub("^.-accelerate: ", ""):match("^[^.]*"),
    errors.show(name)
  )
end

local function describe(fitted)
  local b10 = fitted.life:quantile(0.1)
  return tables.map(fitted.data.modes, function(name, number)
    local without = fitted.data.modes[2] and methods.without(fitted, name):quantile(0.1) or math.huge
    return {
      mode = name,
      failures = fitted.modes[name].data.failed,
      share = core.share_of_failures(fitted.life._handle, number),
      without = without,
      gain = without / b10,
    }
  end)
end

local function add_inference(fitted)
  local fits = tables.map(fitted.data.modes, function(name) return fitted.modes[name] end)
  local function models_at(at)
    return {
      modes = tables.map(
        fits,
        function(own)
          return at and own._model_at(at)
            or not at and own._model
            or errors.raise("interval: a parameter that is a time is fixed at use, so at cannot be given")
        end
      ),
    }
  end
  local count = math.floor(fitted.aic / 2 + fitted.log_likelihood + 0.5)
  fitted._parameters, fitted._is_large =
    { { name = "mean", target = "mean" } }, fitted.data._summary.rows >= summaries.MANY_ROWS // 10
  fitted._model, fitted._model_at =
    count <= MOST_PARAMETERS and count > 0 and models_at() or nil, fitted.use and models_at
  function fitted._draws(seed)
    local by_mode = tables.map(fits, function(own, i) return uncertainty.draws(own, seed + i) end)
    return #by_mode == #fits
        and tables.map(by_mode[1], function(_, index)
          local life = compound.series(
            tables.map(
              by_mode,
              function(draws, i)
                return distribution.from_handle(fits[i].life._family, draws[(index - 1) % #draws + 1].life)
              end
            )
          )
          return { life = life._handle, distribution = life }
        end)
      or nil
  end
end

---@param given lifetest.fit_modes.fields
---@return lifetest.mode_fit
local function fit_modes(given)
  local fields = schema.check(declared.fit_modes, given)
  if fields.use and (fields.use[1] or fields.use.profile) then
    errors.raise("%s: use must be constant stresses. For a duty cycle, take the series of each mode's :life_under", WHO)
  end
  if fields.laws or fields.use or fields.levels then
    schema.need(WHO, fields, { "laws", "use" }, "for an acceleration model")
  end
  local sample = schema.one_of(WHO, fields, { "data", "levels" }) == "data" and fields.data
    or accelerate.stacked_levels(fields)
  check_modes(fields, sample)
  local fitted = result.new(ModeFit, {
    modes = {},
    log_likelihood = 0,
    aic = 0,
    data = sample,
    _bounds = fields.bounds,
    longest_time = not fields.laws and sample._summary.last or nil,
  })
  for number, name in ipairs(sample.modes) do
    local own = fit_mode(fields, sample, number)
    fitted.modes[name], fitted.use = own, own.use
    fitted.log_likelihood, fitted.aic = fitted.log_likelihood + own.log_likelihood, fitted.aic + own.aic
    for _, warning in ipairs(own.warnings) do
      if not warning:find("^The B10 life") then result.warn(fitted, "%s: %s", name, warning) end
    end
  end
  fitted.life = compound.series(lives_of(fitted))
  fitted.life._fitted, fitted.rows = fitted, describe(fitted)
  add_inference(fitted)
  tables.extend(fitted.warnings, sample.warnings)
  if sample.in_intervals > 0 and sample.modes[2] then
    result.warn(
      fitted,
      "A unit that failed within an interval counts for the other modes as surviving to its middle, which is only "
        .. "right for short intervals."
    )
  end
  return fitted
end

return { fit_modes = fit_modes }
