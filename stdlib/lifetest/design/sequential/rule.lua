-- The bounds of a sequential test.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local problem = require "lifetest.design.problem"
local types = require "lifetest.base.types"

---@alias Rule userdata the bounds for each unit, which core.bounds_at gives

---@alias Bounds { accept: number, reject: number }

local rule = {}

local WALD_CAUSES = {
  impossible_time = "one hypothesis allows times that the other forbids (their minimum lives differ), "
    .. "so a log ratio can be infinite",
  no_mean = "the log ratio has an infinite mean under this life",
  no_root = "the log ratio has too heavy a tail under this life",
  infeasible = "the given accept contradicts the drift of the log ratio under this life",
}

---@param who string
---@param pair Problem
---@param bounds Bounds
---@param life userdata
---@param accept number?
---@return lifetest.performance
function rule.wald_performance(who, pair, bounds, life, accept)
  local found, status = core.wald_performance(pair, bounds, life, accept)
  return found
    or errors.fail(
      "no_estimate",
      "%s: Wald's expected size does not exist: %s. The exact method needs no such thing",
      who,
      WALD_CAUSES[status] or problem.cause(status)
    )
end

local function expected_cap(pair)
  local bounds, most = core.wald_bounds(pair), 1
  for life, accept in pairs { [pair.h0] = 1 - pair.producer, [pair.h1] = pair.consumer } do
    most = math.max(
      most,
      math.ceil(rule.wald_performance('sequential: max_units = "expected"', pair, bounds, life, accept).expected_units)
    )
  end
  if most > types.limits.max_units then
    errors.fail(
      "too_large",
      'sequential: max_units = "expected" comes to %s, past the limit of %s',
      most,
      types.limits.max_units
    )
  end
  return most
end

---@param pair Problem
---@param kind "wald"|"exact"
---@param max_units integer|"expected"|nil
---@return Rule
function rule.design(pair, kind, max_units)
  if max_units == "expected" then max_units = expected_cap(pair) end
  if kind == "wald" then return core.constant_rule(core.wald_bounds(pair), max_units, 0) end
  local found, status = core.design_exact(pair, max_units)
  if status == "infeasible" then
    errors.fail(
      "infeasible",
      "sequential: max_units = %s cannot hold both risks. The least that can is %s",
      max_units,
      problem.solved("sequential", core.design_fixed(pair)).units
    )
  end
  return problem.solved("sequential", found, status)
end

--- The bounds as rows, each of which holds until the next.
---@param self Rule
---@return { n: integer, accept: number, reject: number }[]
function rule.limits(self)
  local rows, described = {}, core.describe_rule(self)
  local function add(n)
    local row, last = core.bounds_at(self, n), rows[#rows]
    row.n = n
    if not last or last.accept ~= row.accept or last.reject ~= row.reject then rows[#rows + 1] = row end
  end
  for n = 1, described.count do
    add(n)
  end
  if described.max_units then add(described.max_units) end
  return rows
end

return rule
