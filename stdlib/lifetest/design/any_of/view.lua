local blocks = require "lifetest.render.blocks"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = { labels = {} }

local ORDER = { "shape", "sigma", "sd", "scale", "mu", "mean", "location", "acceleration_factor" }

local function amount(value, write)
  return type(value) == "table" and write(value[1]) .. " to " .. write(value[2]) or write(value)
end

local function part_label(part)
  local fields = part.fields
  local words = tables.map(
    ORDER,
    function(name)
      return fields[name] and fields[name] ~= 0 and name:gsub("_", " ") .. " " .. amount(fields[name], format.figure)
        or nil
    end
  )
  if fields.reliability then
    table.insert(
      words,
      1,
      amount(fields.reliability, format.percent) .. " reliable at " .. amount(fields.time, format.figure)
    )
  end
  return table.concat(
    tables.extend({ part.life and blocks.value(part.life) or families[part.family].title }, words),
    ", "
  )
end

function views.labels.life_set(set) return table.concat(tables.map(set.parts, part_label), "; or ") end

function views.life_set(set) return { { text = "Any of: " .. blocks.value(set) } } end

return views
