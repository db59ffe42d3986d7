-- The bounds of a sequential test.
local core = require "lifetest.core"
local errors = require "lifetest.errors"
local problem = require "lifetest.sequential.problem"
local types = require "lifetest.types"

---@class Rule
---@field accept number[] from the first unit on; the last holds from there
---@field reject number[]
---@field max_units integer?
---@field threshold number both bounds at max_units

local rule = {}

---@param made Problem
---@return number accept
---@return number reject
function rule.wald_bounds(made)
  return math.log(made.consumer / (1 - made.producer)), math.log((1 - made.consumer) / made.producer)
end

---@param self Rule
---@param n integer
---@return number accept
---@return number reject
function rule.bounds_at(self, n)
  if n == self.max_units then return self.threshold, self.threshold end
  n = math.min(n, #self.accept)
  return self.accept[n], self.reject[n]
end

---@param log_ratio number
---@param accept number
---@param reject number
---@return string
function rule.decide(log_ratio, accept, reject)
  return log_ratio <= accept and "accept" or log_ratio >= reject and "reject" or "continue"
end

local WALD_CAUSES = {
  impossible_time = "one hypothesis allows times that the other forbids (their minimum lives differ), "
    .. "so a log ratio can be infinite",
  no_mean = "the log ratio has an infinite mean under this life",
  no_root = "the log ratio has too heavy a tail under this life",
  infeasible = "the given accept contradicts the drift of the log ratio under this life",
}

---@param who string
---@param made Problem
---@param bounds number[] accept and reject
---@param life userdata
---@param accept number?
---@return table
function rule.wald_performance(who, made, bounds, life, accept)
  local found, status = core.wald_performance(made, bounds[1], bounds[2], life, accept)
  return found
    or errors.raise(
      "%s: Wald's expected size does not exist: %s. The exact method needs no such thing",
      who,
      WALD_CAUSES[status] or problem.cause(status)
    )
end

local function expected_cap(made)
  local bounds, most = { rule.wald_bounds(made) }, 1
  for life, accept in pairs { [made.h0] = 1 - made.producer, [made.h1] = made.consumer } do
    most = math.max(
      most,
      math.ceil(rule.wald_performance('sequential: max_units = "expected"', made, bounds, life, accept).expected_units)
    )
  end
  if most > types.limits.max_units then
    errors.raise('sequential: max_units = "expected" comes to %s, past the limit of %s', most, types.limits.max_units)
  end
  return most
end

---@param made Problem
---@param kind "wald"|"exact"
---@param max_units integer|"expected"|nil
---@return Rule
function rule.design(made, kind, max_units)
  if max_units == "expected" then max_units = expected_cap(made) end
  if kind == "wald" then
    local accept, reject = rule.wald_bounds(made)
    return { accept = { accept }, reject = { reject }, max_units = max_units, threshold = 0.0 }
  end
  local found, status = core.design_exact(made, max_units)
  if status == "infeasible" then
    errors.raise(
      "sequential: max_units = %s cannot hold both risks. The least that can is %s",
      max_units,
      problem.solved("sequential", core.design_fixed(made)).units
    )
  end
  return problem.solved("sequential", found, status)
end

--- The bounds as rows, each of which holds until the next.
---@param self Rule
---@return { n: integer, accept: number, reject: number }[]
function rule.limits(self)
  local rows = {}
  local function add(n)
    local accept, reject = rule.bounds_at(self, n)
    local last = rows[#rows]
    if not last or last.accept ~= accept or last.reject ~= reject then
      rows[#rows + 1] = { n = n, accept = accept, reject = reject }
    end
  end
  for n = 1, #self.accept do
    add(n)
  end
  if self.max_units then add(self.max_units) end
  return rows
end

return rule
