local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = {}

local function ratio_sentence(comparison, ratio)
  local is_clear = ratio.lower > 1 or ratio.upper < 1
  return format.fill(
    "%s lasts %s times as long as %s (%s interval %s to %s): %s.",
    ratio.group,
    format.number(ratio.estimate, 3),
    comparison.baseline,
    format.percent(comparison.confidence),
    format.number(ratio.lower, 3),
    format.number(ratio.upper, 3),
    not is_clear and "the difference may be chance" or ratio.lower > 1 and "clearly longer" or "clearly shorter"
  )
end

--- The answer in plain words.
---@param comparison lifetest.group_comparison
---@return string
function views.headline(comparison)
  local sentences, shapes =
    tables.map(comparison.ratios, function(ratio) return ratio_sentence(comparison, ratio) end),
    comparison.common_shape.p_value
  if sentences[2] then sentences[#sentences + 1] = "Each interval is for its own pair." end
  sentences[#sentences + 1] = shapes
    and (shapes < 0.05 and "The shapes differ." or "Nothing shows that the shapes differ.")
  return sentences[1] and table.concat(sentences, " ") or "The data give no ratio of the lives."
end

local function p_value(test) return test.p_value and "p = " .. format.number(test.p_value, 2) end

---@param comparison lifetest.group_comparison
---@param context ViewContext
---@return Block[]
function views.group_comparison(comparison, context)
  return tables.extend({ not context.in_plan and { text = views.headline(comparison) } or nil }, {
    {
      title = "Groups",
      columns = { "group", "units", "failed", "life", blocks.timed("B10 life", context) },
      rows = tables.map(comparison.data.groups, function(name)
        local own = comparison.groups[name]
        return own
            and {
              name,
              own.data.units,
              own.data.failed,
              blocks.value(own.life),
              blocks.rounded(own.life:quantile(0.1), 4),
            }
          or { name, "", "", "no fit" }
      end),
    },
    blocks.facts {
      { "one shape for all", p_value(comparison.common_shape) },
      { "one scale for all", p_value(comparison.same_scale) },
      { "log-rank test", p_value(comparison.log_rank) },
    },
  })
end

return views
