local blocks = require "lifetest.render.blocks"
local distribution = require "lifetest.distribution"
local families = require "lifetest.distribution.families"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = { labels = {} }

function views.labels.distribution(life)
  local parameters = tables.map(
    distribution.parameter_names(life),
    function(name)
      return (name ~= "location" or life.location > 0) and name .. " " .. format.number(life[name]) or nil
    end
  )
  return families[life.family].title .. ", " .. table.concat(parameters, ", ")
end

function views.distribution(life)
  return { { text = format.fill("%s (mean %s, median %s)", blocks.value(life), life.mean, life.median) } }
end

return views
