-- The life of degrading units, as a distribution. src/degradation/crossing.c has its formulas.
local compound = require "lifetest.life.compound"
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"

---@class Crossing paths on the standard scales of src/degradation/study.h, which rise toward their threshold
---@field path string
---@field time_scale string
---@field time_unit number
---@field threshold number
---@field rate number
---@field level number
---@field rate_spread number
---@field shared_spread number
---@field level_spread number
---@field noise number

-- The life is drawn on this family's probability paper.
local ON_PAPER = distribution.lognormal { mu = 0, sigma = 1 }
-- Normal slopes always leave a few units that never fail. If they are fewer than this share, a test to failure takes
-- them to fail at about LATE times the B99 life.
local NEGLIGIBLE_SHARE, LATE = 1e-3, 10

---@param crossing Crossing
---@param ends { start: number, threshold: number } of the paths, in the units of a reading
---@return Distribution
local function life_of(crossing, ends)
  local life = distribution.compound(
    "crossing",
    core.crossing_life(crossing),
    { start = ends.start, threshold = ends.threshold },
    { ON_PAPER }
  )
  function life._scaled(factor)
    local copy = life_of(tables.merge(crossing, { time_unit = crossing.time_unit * factor }), ends)
    result.inherit_warnings(copy, life)
    return copy
  end
  if life:reliability(math.huge) < NEGLIGIBLE_SHARE and distribution.may_never_end(life) then
    function life._ended()
      return compound.series { life, distribution.weibull { shape = 5, scale = LATE * life:quantile(0.99) } }
    end
  end
  return life
end

return life_of
