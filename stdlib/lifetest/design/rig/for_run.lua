-- Designs that are made when a test is run, because only then are the stands and the visits known.
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local rigs = require "lifetest.design.rig"
local tables = require "lifetest.base.tables"

local for_run = {}

-- An average test on stands has this many looks by the clock. Sets have fewer, since each costs more to simulate.
local PAIR_CHECKS, SET_CHECKS = 100, 50
-- To imitate a test that is judged all the time, the simulator looks this many times in a bad unit's median life.
local CHECKS_IN_LIFE = 50

--- Gives the design that `make` gave before for the same procedure, so that running a test twice designs it once.
---@param study Study
---@param procedure Procedure
---@param make fun(): Design?
---@return Design?
function for_run.remembered(study, procedure, make)
  local parts = tables.map(format.sorted_keys(procedure), function(name)
    local value = procedure[name]
    return type(value) ~= "table" and name .. "=" .. tostring(value) or nil
  end)
  local key = table.concat(parts, " ")
  if study.designs[key] == nil then study.designs[key] = make() or false end
  return study.designs[key] or nil
end

--- The sequential test that keeps a rig's stands full, and is judged at each failure and by the clock. It is nil if no
--- bounds hold the risks.
---@param study Study
---@param rig Procedure its stands, and any limit or visits
---@return Design?
function for_run.try_on_stands(study, rig)
  local stands, is_pair = math.min(rig.stands, rig.max_units or rig.stands), #study.members == 2
  local procedure = tables.merge(rig, { stands = stands, checks_events = true })
  local aim =
    { unknown = "prices", checks = is_pair and PAIR_CHECKS or SET_CHECKS, effort = is_pair and "thorough" or "final" }
  return for_run.remembered(study, procedure, function() return rigs.design(study, procedure, aim) end)
end

--- The same, but it raises an error if there is no such test.
---@param study Study
---@param rig Procedure
---@return Design
function for_run.on_stands(study, rig)
  local remedies = { rig.inspect_every and "Inspect more often" }
  remedies[#remedies + 1] = rig.max_units and (remedies[1] and "raise max_units" or "Raise it, or run on one stand")
  return for_run.try_on_stands(study, rig)
    or errors.fail(
      "infeasible",
      "test_run: no bounds hold the risks on %s%s%s",
      format.count(rig.stands, "stand"),
      rig.max_units and format.fill(" within max_units = %s", rig.max_units) or "",
      remedies[1] and ". " .. table.concat(remedies, ", or ") or ""
    )
end

--- A test of the same kind as a design, on the same stands, that holds the risks with other visits.
---@param study Study
---@param design Design
---@param inspect_every number
---@return Design
function for_run.with_visits(study, design, inspect_every)
  local procedure = tables.merge(design, { inspect_every = inspect_every })
  local is_sequential = design.check_every or design.checks_events
  local unknown = is_sequential and "prices"
    or design.stop_failures and "failures"
    or design.stop_time and "time"
    or "units"
  local aim = { unknown = unknown, checks = design.check_every and SET_CHECKS // 2, effort = "final" }
  return for_run.remembered(study, procedure, function() return rigs.design(study, procedure, aim) end)
    or errors.fail(
      "infeasible",
      "test_run: this test cannot hold its risks with inspect_every = %s. Give inspect_every where the test is chosen, "
        .. "or inspect more often",
      inspect_every
    )
end

--- The prices that give Ville's bounds for two single lives. For sets they give bounds that are a little closer than
--- Ville's, and so risks that are a little higher.
---@param study Study
---@param risks Risks
---@return number[]
function for_run.ville_prices(study, risks)
  return tables.map(study.members, function(member)
    local risk = member.side == 0 and risks.producer or risks.consumer
    return member.prior > 0 and -math.log(risk) or nil
  end)
end

--- Returns the simulator's procedure for a test with Ville's bounds, which is judged all the time or at every visit.
---@param study Study
---@param risks Risks
---@param stands integer
---@param inspect_every number?
---@return Procedure
function for_run.at_any_time(study, risks, stands, inspect_every)
  local life = study.members[study.grid].life
  return {
    stands = stands,
    checks_events = true,
    log_prices = for_run.ville_prices(study, risks),
    inspect_every = inspect_every,
    check_every = math.abs(life:quantile(0.5 * life:cdf(1e300))) / CHECKS_IN_LIFE,
  }
end

return for_run
