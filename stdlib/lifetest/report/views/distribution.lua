local blocks = require "lifetest.report.blocks"
local format = require "lifetest.format"

return {
  distribution = function(life)
    return { { text = format.fill("%s (mean %s, median %s)", blocks.life(life), life.mean, life.median) } }
  end,
}
