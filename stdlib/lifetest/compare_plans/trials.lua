-- Designs one kind of test for one number of units or stands, by simulation in the core.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local problem = require "lifetest.sequential.problem"
local tables = require "lifetest.base.tables"

---@alias Trial table<string, any>

local trials = {}

local MOST_FIXED_UNITS = 3000

-- `work` is runs times units. A search compares sizes roughly; what is reported holds its risks by three standard
-- errors.
local EFFORTS = {
  search = { work = 1e5, least = 300, most = 3000, margin = 0 },
  quick = { work = 4e5, least = 2000, most = 20000, margin = 3 },
  final = { work = 3e6, least = 4000, most = 100000, margin = 3 },
}

--- The best fixed test, whose size tells how hard the problem is.
---@param who string
---@param hypotheses Problem
---@return { units: integer, threshold: number, producer: number, consumer: number }
function trials.fixed_size(who, hypotheses)
  local fixed = problem.solved(who, core.design_fixed(hypotheses))
  if fixed.units > MOST_FIXED_UNITS then
    errors.raise(
      "%s: h0 and h1 are so close that a fixed test needs %s units, past the limit of %s for simulated designs",
      who,
      fixed.units,
      MOST_FIXED_UNITS
    )
  end
  return fixed
end

---@param hypotheses Problem
---@param trial Trial as core.design_trial takes it; what it is to find may be given as a guess
---@param size integer about how many units a run costs
---@param seed integer
---@param effort "search"|"quick"|"final"
---@return Trial? # the trial completed, with its risks and needs; nil if it cannot hold the risks
function trials.design(hypotheses, trial, size, seed, effort)
  local chosen = EFFORTS[effort]
  local runs = math.floor(math.max(chosen.least, math.min(chosen.most, chosen.work / size)))
  local found, status = core.design_trial(hypotheses, trial, { runs = runs, margin = chosen.margin, seed = seed })
  if status == "infeasible" then return nil end
  return tables.merge(trial, problem.solved("compare_plans", found, status))
end

return trials
