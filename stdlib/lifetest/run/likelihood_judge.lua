-- A judge is one kind of test as a run needs it: its procedure, and how it weighs the units on the rig. This file
-- makes the judges that go by a likelihood ratio, and answers questions about them. judges.lua chooses their bounds.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local rigs = require "lifetest.design.rig"
local tables = require "lifetest.base.tables"

---@class RunProcedure: Procedure a procedure in the time of the stands
---@field stands integer? any number of units may run, if this is nil
---@field is_continuous boolean? every moment is a look
---@field replaces_withdrawn boolean? a unit that is withdrawn early does not count towards `max_units`
---@field least_running integer? how many units should run when the stands are not given

---@class Judge
---@field procedure RunProcedure
---@field bounds string the name of the bounds that it uses
---@field risks { producer: number?, consumer: number }
---@field holds_regardless boolean? its risks are upper limits, however the units are run and whenever they are judged
---@field study Study?
---@field factor number? it multiplies an age on the stand, to give an age of the hypotheses' lives
---@field groups string[]? each unit must belong to one of these
---@field simulated Procedure? the same test for the simulator, in the time of the hypotheses' lives
---@field is_by_own_ages boolean? each unit is judged by its own age, so none may be withdrawn before its time
---@field takes_repaired_units boolean? a unit that has failed may be started again
---@field departures (fun(timeline: Timeline): Departure[])? it replaces the usual checks for departures from the plan
---@field is_same_outcome (fun(from: number, to: number): boolean)? whether all the ages between these count alike
---@field look_cost number? how many times slower than usual a look is
---@field add fun(evidence: any, from: number, to: number, group: string?): any adds a unit that ended between two ages
---@field weigh fun(timeline: Timeline, clock: number, is_last: boolean): Standing
---@field wait_to_accept fun(timeline: Timeline, clock: number): number
---@field deciding_look (fun(timeline: Timeline, first: number, every: number, last: number): number)?
---@field regardless (fun(timeline: Timeline, risks: Risks, span_of: SpanOf): Standing)?
---@field vacancies (fun(timeline: Timeline): integer)? it replaces the procedure's count of the units to start
---@field expected (fun(timeline: Timeline): table<string, Expected>?)? it replaces the simulation of what is left
---@field rounds (fun(timeline: Timeline): RoundTally[])? a scorecard's totals
---@field points_of (fun(timeline: Timeline, unit: RigUnit): integer)? the points that a unit is sure of
---@field is_pass_fail boolean? the items only pass or fail
---@field warnings (fun(timeline: Timeline): string[])? a list with codes, as base/warnings.lua keeps them

---@alias SpanOf fun(unit: RigUnit): number, number the ages between which a unit that has ended had its life

local likelihood = {}

-- The figures at one true life come from this many simulated tests.
local PERFORMANCE_RUNS = 4000

local function with_unit(judge, evidence, from, to, is_for_ville)
  if from == 0 and to == math.huge then return evidence end
  local factor = judge.factor or 1
  return core.add_evidence(
    judge.study.sets,
    evidence,
    from > 0 and factor * from or -math.huge,
    factor * to,
    is_for_ville
  )
end

--- Gives a judge the functions that weigh its units.
---@param fields table<string, any> the judge's other fields
---@param rule_for fun(timeline: Timeline, is_last: boolean?): table the bounds, as core.look takes them
---@return Judge
function likelihood.judge(fields, rule_for)
  local judge, sets = fields, fields.study.sets
  function judge.add(evidence, from, to) return with_unit(judge, evidence, from, to, judge.bounds == "ville") end
  function judge.weigh(rig, clock, is_last)
    return core.look(sets, rule_for(rig, is_last), rig.evidence, rig.cohorts, clock)
  end
  function judge.wait_to_accept(rig, clock)
    return errors.solved("test_run", core.wait_to_accept(sets, rule_for(rig), rig.evidence, rig.cohorts, clock))
  end
  function judge.deciding_look(rig, first, every, last)
    local clock, rule = rig.clock, rule_for(rig)
    return clock
      + core.first_deciding_look(sets, rule, rig.evidence, rig.cohorts, clock, first - clock, every, last - clock)
  end
  function judge.regardless(rig, risks, span_of)
    local evidence
    for _, unit in ipairs(rig.units) do
      if unit.ended then
        local from, to = span_of(unit)
        evidence = with_unit(judge, evidence, from, to, true)
      end
    end
    return core.look(sets, tables.merge(risks, { factor = judge.factor }), evidence, rig.cohorts, rig.clock)
  end
  return judge
end

-- Converts a design's times, which are in the hypotheses' scale, to times on the stands. The time between visits is
-- rounded back to the value that the user gave.
local function on_the_stands(design, factor)
  local procedure = tables.merge(design)
  local every = design.inspect_every
    and core.read_number(core.format(design.inspect_every / factor, "e", 13)).with_point
  for _, name in ipairs { "check_every", "stop_time", "withdraw_age", "inspect_every" } do
    local time = design[name]
    procedure[name] = time and (every and (time / design.inspect_every + 0.5) // 1 * every or time / factor)
  end
  return procedure
end

--- The judge of a design whose bounds are prices.
---@param study Study
---@param design Procedure its times are those of the hypotheses' lives
---@param bounds string
---@param factor number
---@return Judge
function likelihood.priced(study, design, bounds, factor)
  local rule = { log_prices = design.log_prices, factor = factor }
  local last_rule = tables.merge(rule, { is_last = true })
  local is_judged_once = not (design.check_every or design.checks_events)
  return likelihood.judge({
    procedure = on_the_stands(design, factor),
    simulated = design,
    study = study,
    bounds = bounds,
    risks = design.risks,
    factor = factor,
  }, function(_, is_last) return (is_last or is_judged_once) and last_rule or rule end)
end

local function as_entered(unit) return unit.ended.time, unit.ended.to end

--- Where the units so far stand by Ville's bounds. Those hold the risks however many units ran, and whenever they were
--- withdrawn or judged, provided that the ages are true. The result is nil for a judge that has no likelihood.
---@param judge Judge
---@param rig Timeline
---@param risks Risks
---@param span_of SpanOf? by default the ages that were entered
---@return Standing?
function likelihood.regardless(judge, rig, risks, span_of)
  return judge.regardless and judge.regardless(rig, risks, span_of or as_entered)
end

--- What the test does if the units on the stands have a given life, which need not be one of the hypotheses'. The
--- result is nil if the test cannot be simulated, or does not end.
---@param judge Judge
---@param life Distribution beside a reference, this is the life of the new product
---@param reference Distribution?
---@return { accept: number, units: number, duration: number }?
function likelihood.performance(judge, life, reference)
  if not (judge.study and judge.simulated) then return nil end
  local factor = judge.factor or 1
  local lives = tables.map(
    judge.groups and { reference, life } or { life },
    function(each) return factor == 1 and each._handle or core.stretched(each._handle, math.log(factor)) end
  )
  local found = rigs.simulate(judge.study, judge.simulated, lives, { runs = PERFORMANCE_RUNS })
  return found and { accept = found.accept, units = found.expected_units, duration = found.duration / factor }
end

return likelihood
