local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"

local function rate_words(found)
  local lower, upper = format.figure(found.fit_rate.lower, 4), format.figure(found.fit_rate.upper, 4)
  local range = found.side == "upper" and "at least " .. lower
    or found.upper == math.huge and "at most " .. upper
    or "from " .. lower .. " to " .. upper
  return range .. " FIT, if the times are hours"
end

local function view(found, context)
  local function time(value) return blocks.time(value, context).text end
  local range = found.side == "upper" and "at most " .. time(found.upper)
    or found.upper == math.huge and "at least " .. time(found.lower)
    or "from " .. time(found.lower) .. " to " .. time(found.upper)
  return {
    blocks.facts {
      { "MTBF", found.failures > 0 and blocks.time(found.estimate, context) or "no estimate without a failure" },
      { format.percent(found.confidence) .. " confidence", range .. (found.side == "both" and " (two-sided)" or "") },
      {
        "test",
        format.say(
          "%s in %s, stopped at a %s",
          format.count(found.failures, "failure"),
          time(found.time),
          found.stopped
        ),
      },
      { "acceleration factor", blocks.rounded(found.acceleration_factor, 4) },
      { "failure rate", found.acceleration_factor and rate_words(found) },
      { "assumes", "a constant failure rate" },
    },
  }
end

return { mtbf = view }
