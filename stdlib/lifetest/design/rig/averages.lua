-- What a test does on average over a list of equally likely lives.
local core = require "lifetest.core"
local rigs = require "lifetest.design.rig"
local tables = require "lifetest.base.tables"

--- How a test's performance is found: by its formulas, or else by simulating its procedure.
---@class PerformanceSource
---@field accept (fun(life: Distribution): number?)?
---@field is_quick boolean? that formula is quick enough for every life of the list
---@field needs (fun(life: Distribution): { units: number, duration: number })?
---@field study Study?
---@field procedure Procedure?
---@field time_factor number? the procedure's times are this many times those on the stands

local averages = {}

-- A slower formula is applied to this many lives, taken evenly from the whole list.
local LIVES_FOR_CHANCE, LIVES_FOR_NEEDS = 250, 60
-- A simulated chance then has a standard error of at most a third of a point.
local RUNS = 24000

local function thinned(lives, most)
  if #lives <= most then return lives end
  local sorted, taken = tables.sort_by(tables.merge(lives), function(life) return life:quantile(0.2) end), {}
  for i = 1, most do
    taken[i] = sorted[math.ceil((i - 0.5) / most * #sorted)]
  end
  return taken
end

local function by_formulas(source, lives)
  local mean, for_chance = { accept = 0 }, source.is_quick and lives or thinned(lives, LIVES_FOR_CHANCE)
  for _, life in ipairs(for_chance) do
    local accept = source.accept(life)
    if not accept then return nil end
    mean.accept = mean.accept + accept / #for_chance
  end
  local for_needs = source.needs and thinned(lives, LIVES_FOR_NEEDS) or {}
  for _, life in ipairs(for_needs) do
    local needs = source.needs(life)
    mean.units = (mean.units or 0) + needs.units / #for_needs
    mean.duration = (mean.duration or 0) + needs.duration / #for_needs
  end
  return mean
end

--- The mean chance of accepting, with the mean units and duration where they are found. It is nil if the test does not
--- end under some of the lives.
---@param source PerformanceSource
---@param lives Distribution[] on the stands
---@param seed integer
---@return { accept: number, units: number?, duration: number? }?
function averages.performance(source, lives, seed)
  if source.accept then return by_formulas(source, lives) end
  local factor = source.time_factor or 1
  local handles = tables.map(
    lives,
    function(life) return factor == 1 and life._handle or core.stretched(life._handle, math.log(factor)) end
  )
  local runs = #handles * math.ceil(RUNS / #handles)
  local found = rigs.simulate(source.study, source.procedure, handles, { runs = runs, seed = seed })
  return found and { accept = found.accept, units = found.expected_units, duration = found.duration / factor }
end

return averages
