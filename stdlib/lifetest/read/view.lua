-- The text of an examination.
local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local function doubt_facts(doubt)
  return blocks.facts(tables.map(doubt.readings, function(reading, i)
    local text = reading.text .. (reading.yields and ": " .. reading.yields or "")
    return { i .. ".", text .. (reading.is_taken and ". This reading was taken." or ".") }
  end))
end

local function examination(found)
  local shown = {
    blocks.facts {
      { "reading", found.reading ~= "" and found.reading or nil },
      { "gives", found.yields },
      { "refused", found.refusal and found.refusal.message },
      { "doubts", found.doubts[1] and format.count(#found.doubts, "question") or "none" },
    },
  }
  for _, doubt in ipairs(found.doubts) do
    tables.extend(shown, { { text = doubt.question }, doubt_facts(doubt) })
  end
  return shown
end

return { examination = examination }
