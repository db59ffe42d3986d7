-- Control charts for a Weibull's scale and shape.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.process.control_chart.fields"
local errors = require "lifetest.base.errors"
local log_moments = require "lifetest.life.distribution.log_moments"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"

local Sample = result.class(declared.classes.chart_sample)

local methods = {}

function methods:observe(times)
  times = schema.argument(declared["control_chart:observe"], times)
  if #times ~= self.units then
    errors.raise("observe: the limits are for samples of units = %s, but this sample has %s", self.units, #times)
  end
  local summary, limits = core.summarize_log_lives(data.life_data { failures = times }._handle), self.limits
  local sample = result.new(Sample, {
    n = #self.samples + 1,
    log_mean = summary.mean,
    log_sd = summary.sd,
    shape_signal = summary.sd > limits.log_sd,
    scale_signal = (self.role == "stress" and summary.mean - limits.log_mean or limits.log_mean - summary.mean) > 0,
  })
  sample.signal = sample.scale_signal or sample.shape_signal
  self.samples[sample.n] = sample
  return sample
end

local Chart = result.class(declared.classes.control_chart, methods)

---@param given lifetest.control_chart.fields
---@return lifetest.control_chart
local function control_chart(given)
  local fields = schema.check(declared.control_chart, given)
  local moments = log_moments.of("control_chart", fields.life, fields.units)
  local limits = errors.solved(
    "control_chart",
    core.control_limits(fields.units, fields.false_alarm, fields.role == "stress", fields.seed)
  )
  return result.new(Chart, {
    log_mean = moments.log_mean,
    log_sd = moments.log_sd,
    limits = { log_mean = moments.at(limits.mean), log_sd = limits.sd / moments.shape },
    false_alarm = fields.false_alarm,
    role = fields.role,
    units = fields.units,
    samples = {},
  })
end

return { control_chart = control_chart }
