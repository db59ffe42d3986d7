local blocks = require "lifetest.render.blocks"
local tables = require "lifetest.base.tables"

local views = {}

function views.robust_design(design)
  local rows = {}
  for _, factor in ipairs(design.factors) do
    tables.extend(
      rows,
      tables.map(
        design.effects[factor],
        function(row)
          return {
            factor,
            row.level,
            row.runs,
            row.log_mean,
            row.log_sd,
            row.level == design.setting[factor] and "best" or "",
          }
        end
      )
    )
  end
  return {
    blocks.facts {
      { "best setting", blocks.value(design.setting) },
      { "predicted life at that setting", blocks.value(design.unbiased.life) },
      { "the same from median ranks", blocks.value(design.life) },
      { "mean of ln(life)", design.log_mean },
      { "standard deviation of ln(life)", design.unbiased.log_sd },
    },
    {
      title = "Effects",
      columns = { "factor", "level", "runs", "mean of ln(life)", "standard deviation", "" },
      rows = rows,
    },
  }
end

return views
