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
      { "setting", blocks.value(design.setting) },
      { "life there", blocks.value(design.unbiased.life) },
      { "by median ranks", blocks.value(design.life) .. " (the paper's)" },
      { "log mean", design.log_mean },
      { "log sd", design.unbiased.log_sd },
    },
    { title = "Effects", columns = { "factor", "level", "runs", "log mean", "log sd", "" }, rows = rows },
  }
end

return views
