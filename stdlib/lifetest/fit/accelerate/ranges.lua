-- Coefficients that are known only to a range. Any figure that depends on them is then a range too.
local tables = require "lifetest.base.tables"

local ranges = {}

-- The grid over all the ranges has about this many points at most, and this many along any one of them.
local MOST_POINTS, MOST_STEPS = 2000, 32

--- The terms whose coefficient is a range that no data have narrowed.
---@param related Relation
---@return Term[]
function ranges.terms(related)
  return tables.map(related.terms, function(term) return term.known and term.range and term or nil end)
end

-- Calls `visit` with a relation for each point of the grid, from the term numbered `index` on.
local function visit_grid(related, index, steps, visit)
  local term = related.terms[index]
  if not term then return visit(related) end
  if not (term.known and term.range) then return visit_grid(related, index + 1, steps, visit) end
  for step = 0, steps do
    local coefficient = term.range[1] + (term.range[2] - term.range[1]) * step / steps
    local terms = tables.merge(related.terms, { [index] = tables.merge(term, { coefficient = coefficient }) })
    visit_grid(tables.merge(related, { terms = terms }), index + 1, steps, visit)
  end
end

--- Returns figure_of(related), or its least and greatest values if any coefficient is a range. At constant stresses
--- those are reached at the ends of the ranges. Under a profile they may be reached inside, so a grid that includes the
--- ends is searched.
---@param related Relation
---@param figure_of fun(related: Relation): number
---@return number|number[]
function ranges.figure(related, figure_of)
  local count = #ranges.terms(related)
  if count == 0 then return figure_of(related) end
  local least, most = math.huge, -math.huge
  local steps = math.max(1, math.min(MOST_STEPS, math.floor(MOST_POINTS ^ (1 / count)) - 1))
  visit_grid(related, 1, steps, function(single)
    local value = figure_of(single)
    least, most = math.min(least, value), math.max(most, value)
  end)
  return { least, most }
end

return ranges
