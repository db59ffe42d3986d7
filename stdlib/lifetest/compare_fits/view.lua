local blocks = require "lifetest.render.blocks"
local tables = require "lifetest.base.tables"

local views = {}

function views.fit_comparison(comparison)
  return {
    {
      title = "Fits, best first",
      columns = { "life", "log likelihood", "AICc", "BIC", "Anderson-Darling" },
      rows = tables.map(
        comparison.rows,
        function(row)
          return {
            blocks.value(row.life),
            row.log_likelihood,
            row.aicc,
            row.bic,
            blocks.rounded(row.anderson_darling, 3),
          }
        end
      ),
    },
  }
end

return views
