local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"

local views = {}

--- A demonstration test as an instruction.
---@param test lifetest.demonstration
---@param context ViewContext
---@return string
function views.demonstration_sentence(test, context)
  local shown = test.mtbf and "an MTBF of " .. blocks.time(test.mtbf, context).text
    or format.say(
      "%s reliability at %s",
      format.percent_shown(test.reliability, 4),
      blocks.time(test.time, context).text
    )
  local confidence = format.percent_shown(test.confidence, 4) .. " confidence"
  if test.overall_confidence then
    confidence = format.say(
      "%s overall confidence (it would be %s if %s)",
      format.percent_shown(test.overall_confidence, 2),
      format.percent_shown(test.confidence, 4),
      test.assumption
    )
  elseif test.shapes then
    confidence = format.say(
      "%s, at any %s from %s to %s",
      confidence,
      test.sigma and "sigma" or "shape",
      test.shapes[1],
      test.shapes[2]
    )
  end
  return format.say(
    "Run %s for %s%s. %s shows %s with %s.",
    format.count(test.units, "unit"),
    blocks.rounded(format.at_least(test.test_time), 9, context.time_unit).text,
    test.units > 1 and " each" or "",
    test.allowed_failures == 0 and "No failure" or "At most " .. format.count(test.allowed_failures, "failure"),
    shown,
    confidence
  )
end

function views.demonstration(test, context)
  return {
    { text = views.demonstration_sentence(test, context) },
    blocks.facts {
      { "units, unrounded", test.exact_units ~= test.units and test.exact_units },
      {
        "confidence achieved",
        { value = test.achieved_confidence, text = format.percent_shown(test.achieved_confidence, 4) },
      },
      { "total time", blocks.time(test.total_time, context) },
      { (test.shapes and "worst " or "assumed ") .. (test.sigma and "sigma" or "shape"), test.shape },
      { "scale that a pass shows", test.shape and blocks.time(test.scale, context) },
      { "producer's risk", blocks.percent(test.producer_risk) },
      { "chance of passing", blocks.percent(test.pass_chance) },
    },
  }
end

return views
