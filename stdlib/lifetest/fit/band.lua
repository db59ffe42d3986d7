-- The confidence band of a fit on probability paper.
local curves = require "lifetest.render.curves"
local interval = require "lifetest.fit.interval"

local MOST_LIKELIHOOD_ROWS = 5000

--- Pointwise 95% bounds on the share failed. Large data get Fisher's, which are then the same and far quicker.
---@param fitted Fitted
---@param style integer
---@param from number
---@param to number
---@return Series?
return function(fitted, style, from, to)
  if not fitted._model or fitted.method == "weibayes" or fitted.parameters == 0 or to <= 0 then return nil end
  local method = fitted.data._summary.rows > MOST_LIKELIHOOD_ROWS and "fisher" or "likelihood"
  local band = {
    kind = "band",
    name = "95% confidence" .. (fitted.use and " at use" or ""),
    style = style,
    x = {},
    y = {},
    y2 = {},
  }
  local is_linear = fitted.life._family.is_linear
  for _, time in
    ipairs(
      curves.grid(
        math.max(from, to * (is_linear and 1e-3 or 1e-100)),
        to,
        fitted._model.least_gap and 12 or 24,
        not is_linear
      )
    )
  do
    local bound = interval.try(fitted, { reliability_at = time, method = method })
    if bound then
      band.x[#band.x + 1], band.y[#band.y + 1], band.y2[#band.y2 + 1] = time, 1 - bound.upper, 1 - bound.lower
    end
  end
  return band
end
