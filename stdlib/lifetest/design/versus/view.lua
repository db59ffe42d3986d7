local blocks = require "lifetest.render.blocks"
local data_views = require "lifetest.data.view"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local sequential_views = require "lifetest.design.sequential.view"
local tables = require "lifetest.base.tables"

local views = {}

local VERDICTS = {
  accept = "Accept: the new product lasts more than %s as long as the reference.",
  reject = "Reject: the new product does not last as long as the reference.",
  continue = "Continue: it is not yet clear whether the new product lasts as long as the reference, or only %s as "
    .. "long.",
}

---@param test lifetest.versus
---@return string
function views.headline(test)
  local spread, low, high = test.family == "lognormal" and "sigma" or "shape", test.shapes[1], test.shapes[2]
  return format.say(VERDICTS[test.decision], format.percent(test.ratio))
    .. format.say(
      " The risks are at most %s (producer) and %s (consumer), if both products are %s with the same %s, %s. If the "
        .. "two differ in %s, the risks can be several times as high.",
      format.percent(test.risks.producer),
      format.percent(test.risks.consumer),
      test.family == "lognormal" and "lognormal" or "Weibull",
      spread,
      low == high and format.say("which is %s", low) or format.say("anywhere from %s to %s", low, high),
      spread
    )
end

local function ratios(step)
  return {
    blocks.rounded(step.log_ratio, 4),
    blocks.rounded(step.accept_bound, 4),
    blocks.rounded(step.reject_bound, 4),
    step.decision,
  }
end

---@param test lifetest.versus
---@param context ViewContext
---@return Block[]
function views.versus(test, context)
  local list = { not context.in_plan and { text = views.headline(test) } or nil }
  list[#list + 1] = blocks.facts {
    { "bad product", format.percent(test.ratio) .. " of the reference's life" },
    {
      "in hand",
      test.reference and data_views.summary(test.reference --[[@as LifeData]]),
    },
    {
      "best fixed test",
      not test.inspect_every and result.peek(test, "fixed_units") and format.count(test.fixed_units, "unit"),
    },
    { "inspected every", test.inspect_every },
    { "last unit", test.max_units },
  }
  list[#list + 1] = not context.side_by_side
      and sequential_views.risks_table(
        test,
        test.inspect_every and "expected units, if times were exact" or "expected units, at the most",
        test.expected_units
      )
    or nil
  list[#list + 1] = test.steps[1]
    and {
      title = "Steps",
      columns = { "reference", "new", "log ratio", "accept at", "reject at", "decision" },
      rows = tables.map(
        test.steps,
        function(step) return tables.extend({ step.reference or "", step.new or "" }, ratios(step)) end
      ),
    }
  return list
end

---@param step lifetest.versus_step
---@return Block[]
function views.versus_step(step)
  local cells = tables.map(ratios(step), blocks.text_of)
  return {
    {
      text = format.say(
        "after %s: log ratio %s (accept at %s, reject at %s): %s",
        format.count(step.units, "unit"),
        table.unpack(cells)
      ),
    },
  }
end

return views
