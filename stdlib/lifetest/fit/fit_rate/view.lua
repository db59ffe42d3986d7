local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local function at_least(value) return format.figure(format.rounded_up(value, 4)) end

local function headline(found)
  local confidence = format.percent(found.confidence)
  if not found.is_designed then
    return format.say(
      "The failure rate in service is at most %s FIT, with %s confidence.%s",
      at_least(found.upper),
      confidence,
      found.target
          and format.say(
            " That %s the target of %s FIT.",
            found.meets_target and "shows" or "does not show",
            found.target
          )
        or ""
    )
  end
  local lot = found.lots[1]
  return format.say(
    "To show %s FIT with %s confidence, run %s device-hours%s, with %s.",
    found.target,
    confidence,
    at_least(found.device_hours),
    found.units and format.say(" (%s for %s hours)", format.count(lot.units, "unit"), at_least(lot.time)) or "",
    found.failures == 0 and "no failure" or "at most " .. format.count(found.failures, "failure")
  )
end

local function lots_table(found)
  return {
    title = "Lots",
    columns = { "units", "hours", "failures", "stresses", "factor", "device-hours in service" },
    rows = tables.map(found.lots, function(lot)
      local factor, hours = blocks.rounded(lot.acceleration_factor, 4), blocks.rounded(lot.equivalent_hours, 4)
      return { lot.units, lot.time, lot.failures, lot.at and blocks.value(lot.at) or "", factor, hours }
    end),
  }
end

local function view(found)
  return {
    { text = headline(found) },
    blocks.facts {
      { "estimate", not found.is_designed and found.failures > 0 and blocks.rounded(found.estimate, 4, "FIT") },
      { "MTBF in service", not found.is_designed and format.say("at least %s hours", format.figure(found.mtbf, 4)) },
      { "units in each lot", found.is_designed and found.units ~= found.lots[1].units and found.units },
      {
        "acceleration factor",
        found.is_designed and not found.units and blocks.rounded(found.lots[1].acceleration_factor, 4),
      },
      { "assumes", "a constant failure rate, and that every way to fail follows the same acceleration factor" },
    },
    (found.units or not found.is_designed) and lots_table(found) or nil,
  }
end

return { fit_rate = view }
