-- Fields of the analyses that rest on log_moments.lua.
local types = require "lifetest.base.types"

local common = {}

common.life = { "life", types.life, "A Weibull without a minimum life.", required = true }
common.units = {
  "units",
  types.whole(2, types.limits.planned_units),
  "The sample size, whose median ranks give the log mean and deviation.",
  required = true,
}
common.log_mean, common.log_sd =
  { "log_mean", "number", "The mean of the log lives." }, { "log_sd", "number", "Their standard deviation." }

return common
