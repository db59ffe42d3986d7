-- The product-limit estimate.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.fit.kaplan_meier.fields"
local errors = require "lifetest.base.errors"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"

local methods = {}

-- The last step at or before a time, or a stand-in before the first.
local function step_at(self, name, t)
  t = schema.argument(declared["kaplan_meier:" .. name], t)
  local low, high = 0, #self.steps
  while low < high do
    local middle = (low + high + 1) // 2
    if self.steps[middle].time <= t then
      low = middle
    else
      high = middle - 1
    end
  end
  return self.steps[low] or { reliability = 1.0 }
end

function methods:reliability(t) return step_at(self, "reliability", t).reliability end

function methods:bounds(t)
  local step = step_at(self, "bounds", t)
  return step.lower, step.upper
end

-- Returns a quantile and its bounds. They are the times at which the reliability and its two bounds first fall to 1 - p
-- (Brookmeyer and Crowley).
function methods:quantile(p)
  local surviving = 1 - schema.argument(declared["kaplan_meier:quantile"], p) + 1e-12
  local function first(name)
    for _, step in ipairs(self.steps) do
      if (step[name] or name == "lower" and step.reliability == 0 and 0 or 1) <= surviving then
        return name == "lower" and step.from or step.time
      end
    end
  end
  local has_bounds = self.steps[1] and (self.steps[1].lower or self.steps[1].reliability == 0)
  return first("reliability"), has_bounds and first("lower") or nil, first("upper")
end

local function warn_of_late_entry(estimate, steps)
  local earliest = math.huge
  for _, entry in ipairs(core.data_rows(estimate.data._handle).entry) do
    earliest = math.min(earliest, entry)
  end
  if earliest > 0 then
    result.warn(
      estimate,
      "late_entry",
      "No unit was watched before the age %s, so this is the reliability of those that reach it.",
      earliest
    )
  end
  for _, step in ipairs(steps) do
    if step.reliability == 0 and step.time < estimate.data._summary.last then
      return result.warn(
        estimate,
        "estimate_stays_zero",
        "At %s every unit then watched had failed, so the estimate stays 0 though others came later. Fit a "
          .. "distribution instead.",
        step.time
      )
    end
  end
end

local KaplanMeier = result.class(declared.classes.kaplan_meier, methods)

---@param given lifetest.kaplan_meier.fields
---@return lifetest.kaplan_meier
local function kaplan_meier(given)
  local fields = schema.check(declared.kaplan_meier, given)
  local sample, steps = fields.data, {}
  local find = sample.in_intervals > 0 and core.turnbull or core.kaplan_meier
  local columns = errors.solved("kaplan_meier", find(sample._handle, (1 - fields.confidence) / 2))
  for i, reliability in ipairs(columns.reliability) do
    steps[i] = {
      time = columns.time[i],
      from = columns.from and columns.from[i],
      at_risk = columns.at_risk and math.tointeger(columns.at_risk[i]),
      failed = columns.failed and math.tointeger(columns.failed[i]),
      reliability = reliability,
      lower = reliability > 0 and columns.lower[i] or nil,
      upper = reliability > 0 and columns.upper[i] or nil,
    }
  end
  local estimate = result.new(KaplanMeier, { steps = steps, confidence = fields.confidence, data = fields.data })
  data.inherit_warnings(estimate, fields.data)
  if steps[1] and not columns.lower[1] then
    result.warn(
      estimate,
      "no_bounds",
      "These intervals are too many and too unlike for bounds on the estimate. Fit a distribution for bounds."
    )
  end
  if sample._summary.has_entry and steps[1] then warn_of_late_entry(estimate, steps) end
  return estimate
end

return { kaplan_meier = kaplan_meier }
