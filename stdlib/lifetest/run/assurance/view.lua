local blocks = require "lifetest.render.blocks"
local chances = require "lifetest.run.protocol.assurance"
local format = require "lifetest.base.format"

local function view(found)
  local factor = found.factor
  local low, high = factor and format.figure(factor.low, 4), factor and format.figure(factor.high, 4)
  return {
    { text = chances.words(found) },
    factor and blocks.facts { { "acceleration factor", low == high and low or low .. " to " .. high } } or nil,
  }
end

return { assurance = view }
