local blocks = require "lifetest.render.blocks"
local tables = require "lifetest.base.tables"

local NAMES = { cpk = "Cpk", cp = "Cp", log_mean = "mean of ln(life)", log_sd = "standard deviation of ln(life)" }

local function view(indices, context)
  return {
    {
      title = "Capability",
      columns = { "", "from the distribution", "from median ranks (optimistic)" },
      rows = tables.map(
        { "cpk", "cp", "log_mean", "log_sd" },
        function(name)
          return indices[name]
            and { NAMES[name], blocks.rounded(indices.unbiased[name], 4), blocks.rounded(indices[name], 4) }
        end
      ),
    },
    blocks.facts {
      { "life", blocks.value(indices.life) },
      { "lower limit", blocks.time(indices.lower, context) },
      { "upper limit", blocks.time(indices.upper, context) },
      { "out of specification", blocks.percent(indices.out_of_specification) },
    },
  }
end

return { capability = view }
