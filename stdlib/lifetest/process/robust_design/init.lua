-- The Taguchi analysis of log lives.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.process.robust_design.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local log_moments = require "lifetest.life.distribution.log_moments"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local temperature = require "lifetest.life.temperature"
local types = require "lifetest.base.types"

local WHO, LEVEL = "robust_design", types.either(types.number, types.string)

local RobustDesign = result.class(declared.classes.robust_design)

---@class Run
---@field setting table<string, number|string>
---@field lives LifeData

---@return Run[]
local function runs_of(source)
  if types.class_of(source) then
    local levels = core.split_levels(source._handle)
    if not levels then errors.raise("%s: the data have more than %s distinct runs", WHO, types.limits.levels) end
    return tables.map(levels, function(level)
      local setting = {}
      for i, stress in ipairs(source._stresses) do
        setting[stress.name] = stress.unit and temperature.from_kelvin(level.stress[i], stress.unit)[stress.unit]
          or stress.levels and stress.levels[level.stress[i]]
          or level.stress[i]
      end
      return { setting = setting, lives = data.from_handle(level.data) }
    end)
  end
  return tables.map(source, function(run, i)
    local setting, lives = tables.merge(run), schema.value(WHO, ("data[%d].lives"):format(i), types.times, run.lives)
    setting.lives = nil
    return { setting = setting, lives = #lives > 0 and data.life_data { failures = lives } or { units = 0 } }
  end)
end

local function summarize(runs, factors)
  for i, factor in ipairs(factors) do
    if tables.index_of(factors, factor) < i then errors.raise("%s: factors has %s twice", WHO, errors.show(factor)) end
  end
  for i, run in ipairs(runs) do
    for _, factor in ipairs(factors) do
      schema.value(WHO, ("%s of run %d"):format(factor, i), LEVEL, run.setting[factor])
    end
    local lives = run.lives
    if lives.units < 2 or lives.suspended + lives.in_intervals > 0 or lives._summary.has_entry then
      errors.raise("%s: run %s needs at least two lives, all complete", WHO, i)
    end
    local summary = core.summarize_log_lives(lives._handle)
    if summary.sd == 0 then errors.raise("%s: the lives of run %s are all equal, so it has no deviation", WHO, i) end
    run.log_mean, run.log_sd = summary.mean, summary.sd
  end
end

local function average(runs)
  local row = { runs = #runs, log_mean = 0, log_sd = 0, log_variance = 0 }
  for _, run in ipairs(runs) do
    row.log_mean, row.log_sd = row.log_mean + run.log_mean / #runs, row.log_sd + run.log_sd / #runs
    row.log_variance = row.log_variance + run.log_sd ^ 2 / #runs
  end
  return row
end

local function grouped(runs, factor)
  local groups = {}
  for _, run in ipairs(runs) do
    groups[run.setting[factor]] = tables.extend(groups[run.setting[factor]] or {}, { run })
  end
  return groups
end

-- Two factors are orthogonal if each pair of their levels occurs in proportion to how often each level does.
local function are_orthogonal(runs, one, other)
  for _, at_one in pairs(grouped(runs, one)) do
    local within = grouped(at_one, other)
    for level, at_other in pairs(grouped(runs, other)) do
      if #(within[level] or {}) * #runs ~= #at_one * #at_other then return false end
    end
  end
  return true
end

---@param given lifetest.robust_design.fields
---@return lifetest.robust_design
local function robust_design(given)
  local fields = schema.check(declared.robust_design, given)
  local runs = runs_of(fields.data)
  local factors = fields.factors or format.sorted_keys(runs[1] and runs[1].setting or {})
  if #runs < 2 or #factors == 0 then errors.raise("%s: data needs at least two runs and one factor", WHO) end
  summarize(runs, factors)
  local overall, lives = average(runs), 0
  for _, run in ipairs(runs) do
    lives = lives + run.lives.units
  end
  local ranks = core.summarize_median_ranks(math.floor(lives / #runs + 0.5))
  local deviations_to_b10 = (core.standard_quantile("weibull", 0.1) - ranks.mean) / ranks.sd
  local design = result.new(
    RobustDesign,
    { effects = {}, setting = {}, log_mean = overall.log_mean, log_sd = overall.log_sd, factors = factors }
  )
  local variance = overall.log_variance
  for index, factor in ipairs(factors) do
    local groups = grouped(runs, factor)
    local rows = tables.map(
      format.sorted_keys(groups),
      function(level) return tables.merge(average(groups[level]), { level = level }) end
    )
    local ranked = tables.sort_by(
      tables.extend({}, rows),
      function(row) return -row.log_mean - deviations_to_b10 * row.log_sd end
    )
    local best = (fields.goal == "life" and ranked or tables.sort_by(ranked, function(row) return row.log_sd end))[1]
    design.effects[factor], design.setting[factor] = rows, best.level
    design.log_mean, design.log_sd =
      design.log_mean + best.log_mean - overall.log_mean, design.log_sd * best.log_sd / overall.log_sd
    variance = variance * best.log_variance / overall.log_variance
    for other = 1, index - 1 do
      if not are_orthogonal(runs, factor, factors[other]) then
        result.warn(
          design,
          "unbalanced_runs",
          "The runs are not balanced between %s and %s, so the effect of each is mixed with the other's.",
          factors[other],
          factor
        )
      end
    end
  end
  -- The sample variance is an unbiased estimate. The sample's standard deviation and that of the median ranks are not.
  design.unbiased = { log_sd = math.sqrt(variance) }
  design.unbiased.life =
    log_moments.weibull(design.log_mean, log_moments.SD / design.unbiased.log_sd, { mean = log_moments.MEAN })
  design.life = log_moments.weibull(design.log_mean, ranks.sd / design.log_sd, ranks)
  result.warn(
    design,
    "optimistic_prediction",
    "The prediction takes the best of noisy averages, and assumes that the factors do not interact. "
      .. "Confirm it with a run at that setting."
  )
  return design
end

return { robust_design = robust_design }
