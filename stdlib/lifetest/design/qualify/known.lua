-- Ranks the tests of a requirement by what they would cost for this product, given what is known of it. The tests stay
-- as they were designed, so both risks still hold over the whole of the assumed ranges.
local averages = require "lifetest.design.rig.averages"
local knowledge = require "lifetest.design.knowledge"
local tables = require "lifetest.base.tables"

---@return PerformanceSource
local function source_of(row)
  local design = row._design
  if not design then return { accept = row._accept } end
  if design.accept then return { accept = design.accept, needs = design.needs } end
  return { study = row._request.study, procedure = design }
end

-- A row without a design value is costed as running to its end, whatever the life.
local function figures_of(row, lives, fields)
  local mean, costs = averages.performance(source_of(row), lives, fields.seed), fields.costs
  if not mean then return nil end
  local units, duration = mean.units or row.units, mean.duration or row.duration
  local cost = costs.setup + costs.unit * units + costs.time * duration
  return { pass = mean.accept, units = units, duration = duration, cost = cost }
end

--- Gives each row its field `known`, and puts the rows in the order of those costs.
---@param comparison Comparison
---@param fields Requirement
return function(comparison, fields)
  local options =
    { seed = fields.seed, factor = comparison.requirement.acceleration_factor, is_pass_fail = fields.is_pass_fail }
  local lives = tables.map(knowledge.lives("qualify", fields.known, options), function(case) return case.on_stands end)
  local usual, rows = comparison.best, comparison.rows
  for _, row in ipairs(rows) do
    row.known = row.feasible and figures_of(row, lives, fields) or nil
  end
  tables.sort_by(rows, function(row) return row.known and row.known.cost or math.huge end)
  table.move(rows, 1, #rows, 1, comparison)
  comparison.best = rows[1] --[[@as Option]]
  local saving = usual.known and usual.known.cost - rows[1].known.cost
  comparison.known =
    { usual = usual.title, saving = saving, share_saved = saving and (saving > 0 and saving / usual.known.cost or 0) }
end
