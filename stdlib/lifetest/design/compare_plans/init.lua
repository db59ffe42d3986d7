-- Designs each kind of test for the same two risks, and ranks them by cost.
local core = require "lifetest.core"
local declared = require "lifetest.design.compare_plans.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local hypotheses = require "lifetest.design.rig.hypotheses"
local kinds = require "lifetest.design.compare_plans.kinds"
local overall = require "lifetest.design.rig.overall"
local planned_test = require "lifetest.design.compare_plans.planned_test"
local relation = require "lifetest.fit.accelerate.relation"
local result = require "lifetest.base.result"
local rigs = require "lifetest.design.rig"
local schema = require "lifetest.base.schema"
local search = require "lifetest.design.compare_plans.search"
local sequential = require "lifetest.design.sequential"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local views = require "lifetest.design.compare_plans.view"

local compare = {}

local function overall_risks(self)
  return self._doubt and self._design and overall.risks(self._doubt, self._study, self._design) or nil
end

local Comparison = result.class(declared.classes.plan_comparison)
local Option = result.class(declared.classes.plan_option, nil, { overall_risks = overall_risks })

local function check_lives(who, study)
  for _, member in ipairs(study.members) do
    if member.life.mean == math.huge then
      errors.raise("%s: h%s has no finite mean, so tests run to failure have no expected cost", who, member.side)
    end
    if member.life:cdf(0) > 1e-4 then
      errors.raise(
        "%s: h%s gives some units a negative life, so a test has no duration. Use a family of positive lives",
        who,
        member.side
      )
    end
  end
end

-- The best fixed test, whose size the other kinds start from. For two lives it is exact.
local function fixed_design(request)
  local study = request.study
  if not study.problem then return search.costed(request, rigs.fixed_test(study, request.stands, "compared")) end
  local fixed = rigs.exact_fixed_test(study)
  local procedure =
    { stands = math.min(request.stands, fixed.units), max_units = fixed.units, log_prices = { fixed.threshold, 0 } }
  local design = rigs.design(study, procedure, { unknown = "nothing", effort = request.effort })
  design.risks, design.errors = { producer = fixed.producer, consumer = fixed.consumer }, nil
  return search.costed(request, design)
end

--- A row from its fields. One that would miss the deadline becomes infeasible.
---@param fields lifetest.plan_option
---@param deadline number
---@return lifetest.plan_option
function compare.option(fields, deadline)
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

local function option_of(request, way, doubt, design, reason)
  if not design then return compare.option({ kind = way.name, reason = reason }, request.deadline) end
  local has_sets = not request.study.problem
  return compare.option({
    kind = way.name,
    procedure = way.instruction(design),
    cost = design.cost,
    stands = design.stands,
    units = design.max_units or (design.h0.units + design.h1.units) / 2,
    duration = (design.h0.duration + design.h1.duration) / 2,
    duration_95 = design.slowest,
    risks = design.risks,
    risk_errors = design.errors,
    worst = has_sets and design.worst or nil,
    lives = has_sets and design.lives or nil,
    assumption = doubt and doubt.assumption,
    under = { h0 = design.h0, h1 = design.h1 },
    test = way.name == "sequential" and request.sequential() or planned_test(way.name, request, design, doubt),
    _study = request.study,
    _design = design,
    _doubt = doubt,
  }, request.deadline)
end

--- The rows by cost, as a result. It raises if none is feasible.
---@param who string
---@param rows lifetest.plan_option[]
---@param limits { deadline: number, stands: integer }
---@return lifetest.plan_comparison
function compare.ranked(who, rows, limits)
  tables.sort_by(rows, function(row) return row.cost or math.huge end)
  if not rows[1].feasible then
    local fastest = tables.sort_by(rows, function(row) return row._slowest or math.huge end)[1]
    errors.raise(
      "%s: no test meets deadline = %s with %s. The fastest (%s) needs %s. Allow more time or stands, or accelerate",
      who,
      limits.deadline,
      format.count(limits.stands, "stand"),
      views.KINDS[fastest.kind],
      format.figure(fastest._slowest, 4)
    )
  end
  return tables.extend(result.new(Comparison, { rows = rows, best = rows[1] }), rows)
end

---@param who string
---@param fields { costs: { unit: number }, stands: integer? }
function compare.check_costs(who, fields)
  if fields.costs.unit == 0 and not fields.stands then
    errors.raise("%s: costs.unit is 0, so more units are never dearer and there is no finite optimum. Give stands", who)
  end
end

local function resolve(who, fields)
  local resolved, factor = hypotheses.resolve(who, fields), fields.acceleration_factor
  if schema.one_of(who, fields, { "at", "acceleration_factor" }, true) == "at" then
    local model = types.class_of(fields.h0) == "acceleration" and fields.h0
      or errors.raise("%s: at needs an acceleration model as h0, to relate those stresses to use", who)
    resolved.at = { model = model, stress = relation.stresses(model._relation, who, "at", fields.at) }
    factor = relation.factor(model._relation, resolved.at.stress)
  end
  hypotheses.check_ends(who, resolved)
  if factor ~= 1 then hypotheses.accelerate(resolved, factor) end
  return resolved
end

local function request_for(who, fields, resolved, effort, doubt)
  local stated = {
    h0 = resolved.h0,
    h1 = resolved.h1,
    producer_risk = fields.producer_risk,
    consumer_risk = fields.consumer_risk,
    seed = fields.seed,
  }
  local study, test = rigs.study(who, stated), nil
  check_lives(who, study)
  return {
    study = study,
    costs = fields.costs,
    stands = fields.stands or math.min(types.limits.stands, 100 * study.size),
    deadline = fields.deadline or math.huge,
    effort = effort,
    sequential = function()
      test = test or sequential.new(tables.merge(stated, { bounds = "exact" }), { study = study, doubt = doubt })
      return test
    end,
  }
end

--- The cheapest test of one kind, designed with less care than a row of a comparison.
---@param who string
---@param fields lifetest.compare_plans.fields checked
---@param kind string
---@return lifetest.plan_option
function compare.one_kind(who, fields, kind)
  local request = request_for(who, fields, resolve(who, fields), "quick")
  local way = tables.map(kinds, function(each) return each.name == kind and each or nil end)[1]
  local fixed = (kind == "fixed" or kind:find("terminated")) and fixed_design(request) or nil
  return option_of(request, way, nil, way.design(request, fixed))
end

---@param who string
---@param fields lifetest.compare_plans.fields checked
---@return lifetest.plan_comparison
function compare.all_kinds(who, fields)
  compare.check_costs(who, fields)
  local _ <close> = setmetatable({}, { __close = function() core.stage() end })
  core.stage(0)
  local resolved = resolve(who, fields)
  local doubt = overall.doubt(resolved, fields.seed)
  local request = request_for(who, fields, resolved, "compared", doubt)
  local fixed = fixed_design(request)
  local designs, reasons, best = {}, {}, 1
  for i, way in ipairs(kinds) do
    core.stage(i / (#kinds + 2))
    designs[i], reasons[i] = way.design(request, fixed)
    if search.is_better(request, designs[i], designs[best]) then best = i end
  end
  core.stage((#kinds + 1) / (#kinds + 2))
  designs[best] = search.refined(request, designs[best])
  local rows = tables.map(kinds, function(way, i) return option_of(request, way, doubt, designs[i], reasons[i]) end)
  local comparison = compare.ranked(who, rows, request)
  if doubt then overall.warn(comparison, doubt, comparison.best.overall_risks, request.study) end
  return comparison
end

---@param given lifetest.compare_plans.fields
---@return lifetest.plan_comparison
function compare.compare_plans(given)
  return compare.all_kinds("compare_plans", schema.check(declared.compare_plans, given))
end

return compare
