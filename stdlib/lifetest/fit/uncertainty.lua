-- The true parameters that a fit's data allow, as draws: from the bootstrap's pivots, or for many failures from the
-- estimate's covariance.
local core = require "lifetest.core"
local refitting = require "lifetest.fit.model"

local uncertainty = {}

-- A fit whose refits need a search around the solver gets fewer draws.
local DRAWS, SLOW_DRAWS, LARGE_SAMPLE_FAILURES, LARGE_SAMPLE_ROWS = 2000, 400, 300, 20000

--- Whether the estimate's error is near enough to normal.
---@param sample LifeData
---@return boolean
function uncertainty.is_large(sample)
  return sample.failed >= LARGE_SAMPLE_FAILURES or sample._summary.rows >= LARGE_SAMPLE_ROWS
end

--- Nil if the fit has no intervals, or most of its resamples have no fit.
---@param fitted Fitted
---@param seed integer
---@return { life: userdata, slopes: number[]? }[]?
function uncertainty.draws(fitted, seed)
  local model = fitted._model
  if fitted._draws then return fitted._draws(seed, DRAWS) end
  if not model or model.has_only_spike or fitted.method == "weibayes" then return nil end
  local is_large = uncertainty.is_large(fitted.data)
  local count = refitting.refits_slowly(fitted) and not is_large and SLOW_DRAWS or DRAWS
  local draws = core.draw_estimates(model, count, seed, is_large)
  return draws and #draws >= count / 2 and draws or nil
end

return uncertainty
