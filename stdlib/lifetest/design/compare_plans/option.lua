-- One row of a comparison.
local declared = require "lifetest.design.compare_plans.fields"
local format = require "lifetest.base.format"
local overall = require "lifetest.design.rig.overall"
local planned_test = require "lifetest.design.compare_plans.planned_test"
local result = require "lifetest.base.result"

local options, computed = {}, {}

function computed:overall_risks()
  local doubt = self._request and self._request.doubt
  return doubt and not self._design.accept and overall.risks(doubt, self._study, self._design) or nil
end

local Option = result.class(declared.classes.plan_option, nil, computed)

--- A row from its fields. A test that would miss the deadline becomes an infeasible row.
---@param fields Fields
---@param deadline number
---@return lifetest.plan_option
function options.new(fields, deadline)
  if not fields.reason and fields.duration_95 > deadline then
    fields = {
      kind = fields.kind,
      _slowest = fields.duration_95,
      reason = format.fill(
        "It misses the deadline: at best, 95%% of tests end by %s.",
        format.figure(fields.duration_95, 4)
      ),
    }
  end
  fields.feasible = not fields.reason
  return result.new(Option, fields)
end

-- A test that always uses all its units shows their whole number, and not a mean with a rounding error.
local function mean_units(design)
  local mean = (design.h0.units + design.h1.units) / 2
  return design.max_units and math.abs(mean - design.max_units) < 1e-6 * mean and design.max_units or mean
end

--- The row of one kind's design, or the infeasible row if there is no design.
---@param request Request
---@param kind Kind
---@param design CostedDesign?
---@param reason string?
---@return lifetest.plan_option
function options.of_design(request, kind, design, reason)
  if not design then return options.new({ kind = kind.name, reason = reason }, request.deadline) end
  local has_sets = not request.study.problem
  local row = options.new({
    kind = kind.name,
    cost = design.cost,
    stands = design.stands,
    units = mean_units(design),
    max_units = design.max_units,
    duration = (design.h0.duration + design.h1.duration) / 2,
    duration_95 = design.slowest,
    max_duration = design.max_duration or design.stop_time,
    risks = design.risks,
    risk_errors = design.errors,
    worst = has_sets and design.worst or nil,
    lives = has_sets and design.lives or nil,
    assumption = request.doubt and request.doubt.assumption,
    under = { h0 = design.h0, h1 = design.h1 },
    test = design.test or planned_test(kind.name, request, design),
    _request = request,
    _study = request.study,
    _design = design,
  }, request.deadline)
  if row.feasible then
    row.test._row, row.procedure = row, kind.instruction(row, {})
  end
  return row
end

return options
