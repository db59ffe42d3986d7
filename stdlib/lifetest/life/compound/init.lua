-- Lives made of other lives. src/distribution/compound.c has their formulas.
local declared = require "lifetest.life.compound.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"

local compound = {}

-- Shares that people round, such as three of 0.333, may miss 1 by this much.
local ROUNDING = 1.5e-3

local function request_for(kind, lives, more)
  return tables.merge(tables.map(lives, function(life) return distribution.handle(life) end), more, { kind = kind })
end

---@param given Distribution[]
---@return Distribution
function compound.series(given)
  local lives = schema.argument(declared.series, given)
  if not lives[1] then errors.raise("series: the list of lives is empty") end
  local life = distribution.compound("series", request_for("series", lives), { components = lives }, lives)
  life._scaled = function(factor)
    return compound.series(tables.map(lives, function(part) return distribution.scaled(part, factor) end))
  end
  return life
end

---@param given { life: Distribution, share: number }[]
---@return Distribution
function compound.mixture(given)
  local listed, total = schema.argument(declared.mixture, given), 0
  for _, component in ipairs(listed) do
    total = total + component.share
  end
  if math.abs(total - 1) > ROUNDING then
    errors.raise(
      "mixture: the shares must sum to 1, not %s%s",
      total,
      total < 1 and ". If the rest never fail, use limited" or ""
    )
  end
  if math.abs(total - 1) < 1e-12 then total = 1 end
  local components = tables.map(listed, function(each) return { life = each.life, share = each.share / total } end)
  local lives = tables.map(components, function(each) return each.share > 0 and each.life or nil end)
  local log_shares = tables.map(components, function(each) return each.share > 0 and math.log(each.share) or nil end)
  local request = request_for("mixture", lives, { log_shares = log_shares })
  local life = distribution.compound("mixture", request, { components = components }, lives)
  life._scaled = function(factor)
    return compound.mixture(
      tables.map(
        components,
        function(each) return { life = distribution.scaled(each.life, factor), share = each.share } end
      )
    )
  end
  return life
end

---@param given lifetest.limited.fields
---@return Distribution
function compound.limited(given)
  local fields = schema.check(declared.limited, given)
  local share = fields.share
  if share == 0 then errors.raise("limited: share must be above 0, or no unit ever fails") end
  local request = request_for(
    "mixture",
    { fields.life },
    { log_shares = { math.log(share) }, log_never = share < 1e-8 and -share or math.log(1 - share) }
  )
  local life = distribution.compound("limited", request, { life = fields.life, share = share }, { fields.life })
  life._scaled = function(factor)
    return compound.limited { life = distribution.scaled(fields.life, factor), share = share }
  end
  return life
end

return compound
