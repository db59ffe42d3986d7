-- The product-limit estimate.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.kaplan_meier.fields"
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

local KaplanMeier = result.class(declared.classes.kaplan_meier, methods)

---@param given lifetest.kaplan_meier.fields
---@return lifetest.kaplan_meier
local function kaplan_meier(given)
  local fields = schema.check(declared.kaplan_meier, given)
  if fields.data.in_intervals > 0 then
    errors.raise(
      "kaplan_meier: the data have intervals, which leave the order of failures unknown. Use fit, or data:plot()"
    )
  end
  local columns, steps = core.kaplan_meier(fields.data._handle, (1 - fields.confidence) / 2), {}
  for i, reliability in ipairs(columns.reliability) do
    steps[i] = {
      time = columns.time[i],
      at_risk = math.tointeger(columns.at_risk[i]),
      failed = math.tointeger(columns.failed[i]),
      reliability = reliability,
      lower = reliability > 0 and columns.lower[i] or nil,
      upper = reliability > 0 and columns.upper[i] or nil,
    }
  end
  local estimate = result.new(KaplanMeier, { steps = steps, confidence = fields.confidence, data = fields.data })
  data.inherit_warnings(estimate, fields.data)
  return estimate
end

return { kaplan_meier = kaplan_meier }
