local format = require "lifetest.base.format"

local views = {}

--- The counts, and how the file was understood.
---@param sample LifeData
---@return string
function views.summary(sample)
  local intervals, source = sample.in_intervals, sample.source
  local counts = format.say(
    "%s: %s%s, %s.",
    format.count(sample.units, "unit"),
    format.count(sample.failed, "failure"),
    intervals > 0 and format.say(" (%s within intervals)", intervals) or "",
    format.count(sample.suspended, "suspension")
  )
  if not source then return counts end
  return format.say(
    "%s Read from %s%s: %s.",
    counts,
    source.path,
    source.sheet and ", sheet " .. source.sheet or "",
    source.reading
  )
end

function views.life_data(sample) return { { text = views.summary(sample) } } end

return views
