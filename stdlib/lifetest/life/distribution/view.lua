local blocks = require "lifetest.render.blocks"
local distribution = require "lifetest.life.distribution"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = { labels = {} }

local function part(life) return "(" .. blocks.value(life) .. ")" end

local COMPOUND_LABELS = {
  series = function(life) return "the first of " .. format.list(tables.map(life.components, part)) end,
  mixture = function(life)
    return "a mixture of "
      .. format.list(
        tables.map(life.components, function(each) return format.percent(each.share) .. " " .. part(each.life) end)
      )
  end,
  limited = function(life)
    return format.say("%s %s, and the rest never failing", format.percent(life.share), part(life.life))
  end,
  remaining = function(life) return format.say("what remains of %s after %s", part(life.life), life.age) end,
  crossing = function(life)
    local way = life.threshold > life.start and "rise" or "fall"
    return format.say(
      "the time for a reading to %s from about %s to %s",
      way,
      format.figure(life.start, 3),
      life.threshold
    )
  end,
  profile = function(life)
    return format.say("under a profile of stress, with %s at %s", part(life.life), blocks.value(life.reference))
  end,
}

function views.labels.distribution(life)
  if COMPOUND_LABELS[life.family] then return COMPOUND_LABELS[life.family](life) end
  local parameters = tables.map(distribution.parameter_names(life), function(name)
    local is_shown = name ~= "location" or life.location > 0
    return is_shown and name .. " " .. format.figure(life[name]) or nil
  end)
  return families[life.family].title .. ", " .. table.concat(parameters, ", ")
end

function views.distribution(life)
  return { { text = format.say("%s (mean %s, median %s)", blocks.value(life), life.mean, life.median) } }
end

return views
