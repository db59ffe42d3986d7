-- The two ways in which a demonstration's failures are counted. Each function takes or gives the cumulative hazard of
-- one unit over the test.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"

---@class FailureCount
---@field pass fun(failures: integer, units: number, hazard: number): number the chance of at most that many failures
---@field units fun(failures: integer, hazard: number, pass: number): number the units that give that chance
---@field hazard fun(failures: integer, units: number, pass: number): number the hazard that gives that chance

local counts = {}

--- For units that are not replaced.
---@type FailureCount
counts.binomial = {
  pass = function(failures, units, hazard) return core.pass_probability(failures, units, -hazard) end,
  units = function(failures, hazard, pass) return core.demonstration_units(failures, -hazard, pass) or math.huge end,
  hazard = function(failures, units, pass)
    return -errors.solved("demonstration", core.demonstration_log_reliability(failures, units, pass))
  end,
}

local function poisson_mean(failures, pass) return core.quantile(distribution.unit_gamma(failures + 1), pass, true) end

--- For a constant failure rate, with failed units repaired or replaced.
---@type FailureCount
counts.poisson = {
  pass = function(failures, units, hazard)
    return math.exp(core.log_reliability(distribution.unit_gamma(failures + 1), units * hazard))
  end,
  units = function(failures, hazard, pass) return poisson_mean(failures, pass) / hazard end,
  hazard = function(failures, units, pass) return poisson_mean(failures, pass) / units end,
}

return counts
