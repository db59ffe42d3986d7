local blocks = require "lifetest.render.blocks"
local temperature = require "lifetest.life.temperature"

local views = { labels = {} }

function views.labels.temperature(value)
  return blocks.rounded(value[value.unit], nil, temperature.units[value.unit].symbol)
end

function views.temperature(value) return { { text = blocks.value(value).text } } end

return views
