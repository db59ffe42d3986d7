-- Designs a test on a rig for two hypotheses, by simulation in the core. src/rig/sets.h explains the method and its
-- terms. A "study" holds the hypotheses, the risks, and the lives that represent the hypotheses, which are its members.
local blocks = require "lifetest.render.blocks"
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local grid = require "lifetest.design.any_of.grid"
local problem = require "lifetest.design.problem"
local tables = require "lifetest.base.tables"

---@alias Risks { producer: number, consumer: number }

---@class Study two hypotheses and two risks
---@field who string
---@field h0 Hypothesis
---@field h1 Hypothesis
---@field producer number
---@field consumer number
---@field seed integer
---@field problem Problem? if both hypotheses are single lives
---@field members Member[]
---@field grid integer how many of the members are in the grid, and so have a price
---@field sets userdata
---@field designs table<string, Design|false> those that have been made for a run, by the rig
---@field size integer about how many units the best fixed test has
---@field tables table<number, userdata> the simulator's tables that have been made, by the time between visits

---@class Procedure as src/rig/procedure.h describes it
---@field stands integer
---@field max_units integer?
---@field stop_failures integer?
---@field stop_time number?
---@field withdraw_age number?
---@field in_batches boolean?
---@field check_every number?
---@field checks_events boolean?
---@field inspect_every number?
---@field rule Rule? bounds for each number of failures, in place of prices
---@field rule_offset integer? it is added to the number of failures, to give the place in the rule
---@field ratio number? this and the next three are for a test beside a reference, as in src/rig/versus.h
---@field has_only_new boolean?
---@field reference_units integer?
---@field reference_failures integer?
---@field log_prices number[]?
---@field risks Risks? the procedure's risks with these prices, once they are known

---@class Needs what a test takes on average
---@field units number
---@field duration number
---@field duration_95 number the time by which 95% of tests have ended
---@field cost number?

---@class LifeFigures: Needs how a test performs if the units have one life
---@field life Distribution
---@field side "h0"|"h1"
---@field risk number the chance of the wrong decision
---@field error number the standard error of that chance

---@class Design: Procedure with how it performs
---@field risks { producer: number, consumer: number } the worst over each side
---@field errors { producer: number, consumer: number }
---@field worst { h0: Distribution, h1: Distribution }
---@field h0 Needs the means over the lives of h0, except that duration_95 is the longest
---@field h1 Needs
---@field most_units { h0: number, h1: number } the greatest expected units of any life
---@field lives LifeFigures[]
---@field runs integer

---@class Aim what a design is to find, and how carefully
---@field unknown "nothing"|"prices"|"units"|"failures"|"time"
---@field effort string one of EFFORTS
---@field checks number? about how many looks by the clock an average test should have
---@field may_fail boolean? a search that does not converge gives no design, and not an error

local rigs = {}

rigs.MOST_FIXED_UNITS = 3000
-- The size that is taken for a study whose own is not known. It only sets how many tests are simulated.
local USUAL_SIZE = 50

-- A risk counts as held if it stays below the stated one by this many standard errors.
rigs.MARGIN = 3

-- The levels of effort. One pass of a design simulates work / run_cost() tests, but at least `least` and at most
-- `most`. A search only compares sizes, so it has few runs and no margin. Sets need more passes than two lives do, so
-- in a comparison their passes are shorter, and only the cheapest design is refined afterwards.
local EFFORTS = {
  search = { work = 5e6, least = 300, most = 3000, margin = 0 },
  quick = { work = 4e7, least = 2000, most = 20000, margin = rigs.MARGIN },
  compared = { work = 1.6e8, work_for_sets = 6e7, least = 4000, most = 100000, margin = rigs.MARGIN },
  final = { work = 1.6e8, least = 4000, most = 100000, margin = rigs.MARGIN },
  refined = { work = 2.4e8, least = 4000, most = 100000, margin = rigs.MARGIN },
  thorough = { work = 6e8, least = 4000, most = 400000, margin = rigs.MARGIN },
}

--- Gives a study its members.
---@param study Study
---@param members Member[]
---@return Study study
function rigs.adopt(study, members)
  study.members, study.sets, study.tables, study.designs = members, core.sets(members), {}, {}
  study.grid = #tables.map(members, function(member) return member.prior > 0 or nil end)
  return study
end

local function is_same_member(one, other)
  return other
    and one.side == other.side
    and math.abs(one.prior - other.prior) < 1e-9
    and core.separation(one.handle, other.handle) < 1e-6
end

--- Returns the study with the grid of lives that a log was begun with. The study's own lives are then used only to
--- check the risks.
---@param study Study
---@param stored Member[]
---@return Study
function rigs.with_grid(study, stored)
  local is_same = #stored == study.grid
  for i, member in ipairs(stored) do
    is_same = is_same and is_same_member(member, study.members[i])
  end
  if is_same then return study end
  local checked = tables.map(
    study.members,
    function(member) return tables.merge(member, { prior = 0, nearest = 1 }) end
  )
  return rigs.adopt(
    tables.merge(study),
    tables.extend(tables.extend({}, stored), tables.sort_by(checked, function(member) return member.side end))
  )
end

local function as_member(life, side)
  return { life = life, handle = life._handle, side = side, prior = 1, share = 1, nearest = side + 1 }
end

-- Estimates the size of a fixed test as ((z_producer + z_consumer) / d)^2, where d is the distance between the lives.
-- The log ratio of n units is roughly normal, with the mean -n d^2 / 2 or n d^2 / 2 and the standard deviation d
-- sqrt(n).
local function size_for(risks, distance)
  local z = core.standard_quantile("normal", risks.producer) + core.standard_quantile("normal", risks.consumer)
  return math.max(1, math.ceil(math.min(1e15, (z / math.max(1e-7, distance)) ^ 2)))
end

--- The study of the lives that a log has stored. Each stands for the share of its side that its prior gives it.
---@param stored Member[]
---@param risks Risks
---@return Study
function rigs.restored(stored, risks)
  local members = tables.map(
    stored,
    function(member, i) return tables.merge(member, { share = member.prior, nearest = i }) end
  )
  local study = { who = "test_run", producer = risks.producer, consumer = risks.consumer, seed = 1, size = USUAL_SIZE }
  return rigs.adopt(study, members)
end

--- The study of two single lives that have already been checked.
---@param h0 Distribution
---@param h1 Distribution
---@param risks Risks
---@return Study
function rigs.pair(h0, h1, risks)
  local study = rigs.restored({ as_member(h0, 0), as_member(h1, 1) }, risks)
  local usable = { producer = math.max(1e-9, risks.producer), consumer = math.max(1e-9, risks.consumer) }
  study.h0, study.h1, study.size = h0, h1, size_for(usable, core.separation(h0._handle, h1._handle))
  return study
end

---@param who string
---@param fields { h0: Hypothesis, h1: Hypothesis, producer_risk: number, consumer_risk: number, seed: integer? }
---@return Study
function rigs.study(who, fields)
  local h0, h1 = fields.h0, fields.h1
  local study = {
    who = who,
    h0 = h0,
    h1 = h1,
    producer = fields.producer_risk,
    consumer = fields.consumer_risk,
    seed = fields.seed or 1,
  }
  if not (h0._parts or h1._parts) then
    study.problem = problem.new(who, fields --[[@as Fields]])
    study.size = size_for(study, core.separation(study.problem.h0, study.problem.h1))
    return rigs.adopt(study, { as_member(h0, 0), as_member(h1, 1) })
  end
  problem.check_risks(who, study)
  local closest = grid.closest(who, h0, h1)
  study.size = size_for(study, closest.distance)
  if study.size > rigs.MOST_FIXED_UNITS then
    errors.fail(
      "too_large",
      "%s: h0 and h1 all but overlap: to tell %s from %s takes some %s units, past the limit of %s. Widen the gap, "
        .. "or narrow a range",
      who,
      blocks.value(closest.h0),
      blocks.value(closest.h1),
      study.size,
      rigs.MOST_FIXED_UNITS
    )
  end
  return rigs.adopt(study, grid.members(who, h0, h1, closest.distance))
end

--- The best fixed test of two single lives, which is exact.
---@param study Study
---@return { units: integer, threshold: number, producer: number, consumer: number }
function rigs.exact_fixed_test(study)
  local fixed = problem.solved(study.who, core.design_fixed(study.problem))
  if fixed.units > rigs.MOST_FIXED_UNITS then
    errors.fail(
      "too_large",
      "%s: h0 and h1 are so close that a fixed test needs %s units, past the limit of %s for simulated designs",
      study.who,
      fixed.units,
      rigs.MOST_FIXED_UNITS
    )
  end
  return fixed
end

-- The work of one simulated test, roughly. The number of runs comes from this formula, and never from a clock,
-- so that a design is the same on every machine.
local function run_cost(study, procedure, checks, width)
  local is_sequential = procedure.checks_events or checks > 0
  local events = study.size * (is_sequential and 0.5 or 1) + (procedure.reference_failures or 0)
  local cohorts = (procedure.in_batches or procedure.max_units == procedure.stands) and 1
    or math.min(procedure.stands, events + 1)
  local look = (study.grid > 2 and 70 + 5 * study.grid or 15) + cohorts * (15 + study.grid)
  return 250 + 10 * width + events * (60 + width) + (checks + (procedure.checks_events and events or 1)) * look
end

local function table_for(study, procedure)
  local every = procedure.inspect_every or 0
  study.tables[every] = study.tables[every] or core.tabulate(study.sets, every)
  return study.tables[every]
end

local function simulation_for(study, procedure, checks, width, effort)
  local work = study.grid > 2 and effort.work_for_sets or effort.work
  local runs = math.max(effort.least, math.min(effort.most, work / run_cost(study, procedure, checks, width)))
  return {
    runs = 2 * math.floor(runs / 2),
    seed = study.seed,
    most_events = 5000 + 300 * study.size + 30 * procedure.stands,
  }
end

local function summarize(study, design)
  local figures = design.members
  design.members, design.lives, design.risks, design.errors, design.worst, design.most_units = nil, {}, {}, {}, {}, {}
  design.h0, design.h1 = { units = 0, duration = 0, duration_95 = 0 }, { units = 0, duration = 0, duration_95 = 0 }
  for i, member in ipairs(study.members) do
    -- A rough design has figures for the grid alone. Any other life then takes those of the nearest grid life.
    local own, side, party =
      figures[i] or figures[member.nearest], "h" .. member.side, member.side == 0 and "producer" or "consumer"
    local needs = design[side]
    needs.units, needs.duration = needs.units + member.share * own.units, needs.duration + member.share * own.duration
    needs.duration_95 = math.max(needs.duration_95, own.duration_95)
    design.most_units[side] = math.max(design.most_units[side] or 0, own.units)
    if own.risk > (design.risks[party] or -1) then
      design.risks[party], design.errors[party], design.worst[side] = own.risk, own.error, member.life
    end
    design.lives[i] = tables.merge(own, { life = member.life, side = side })
  end
  return design
end

--- Solves for `aim.unknown` and the prices, so that the procedure holds the risks. Any values that the procedure
--- already has for them are used as starting guesses. Returns nil if there is no such design.
---@param study Study
---@param procedure Procedure
---@param aim Aim
---@return Design? design nil if it cannot hold them
function rigs.design(study, procedure, aim)
  local effort = EFFORTS[aim.effort]
  local request =
    simulation_for(study, procedure, aim.checks or 0, effort.margin > 0 and #study.members or study.grid, effort)
  request.unknown, request.margin, request.producer, request.consumer =
    aim.unknown, effort.margin, study.producer, study.consumer
  request.checks, request.most_units = not procedure.check_every and aim.checks or nil, 2 * rigs.MOST_FIXED_UNITS
  local design, status = core.design_procedure(table_for(study, procedure), procedure, request)
  if status == "infeasible" or status == "too_large" or status == "no_convergence" and aim.may_fail then return nil end
  return summarize(study, tables.merge(procedure, problem.solved(study.who, design, status), { runs = request.runs }))
end

--- The least test of a fixed number of units that all run to failure. If there is none it raises an error, except that
--- with `inspect_every` it gives nil, since a test of another kind may still do.
---@param study Study
---@param stands integer
---@param last_effort string?
---@param inspect_every number?
---@return Design?
function rigs.fixed_test(study, stands, last_effort, inspect_every)
  ---@type Procedure?
  local design = { stands = stands, max_units = study.size, inspect_every = inspect_every }
  for _, effort in ipairs { "search", last_effort or "final" } do
    design = design and rigs.design(study, design, { unknown = "units", effort = effort })
  end
  if design then
    design.stands = math.min(stands, design.max_units)
  elseif not inspect_every then
    errors.fail(
      "infeasible",
      "%s: even %s units cannot hold the risks for every life. Widen the gap between h0 and h1",
      study.who,
      2 * rigs.MOST_FIXED_UNITS
    )
  end
  return design --[[@as Design?]]
end

--- What a procedure does when the runs take the given true lives in turn.
---@param study Study
---@param procedure Procedure
---@param lives userdata[]
---@param options { runs: integer?, seed: integer? }
---@return (lifetest.performance|{ duration: number })? performance
---@return string? status
function rigs.simulate(study, procedure, lives, options)
  local request = simulation_for(study, procedure, procedure.check_every and 25 or 0, study.grid, EFFORTS.quick)
  request.runs = options.runs or #lives * math.ceil(request.runs / #lives)
  request.seed, request.most_events = options.seed or study.seed, 100 * request.most_events
  return core.simulate_procedure(table_for(study, procedure), procedure, lives, request)
end

--- How a design's risks were found, for its result.
---@param design Design
---@return string
function rigs.method_of(design)
  return format.fill(
    "%s simulated tests, importance sampled, at %s lives. At each, the risk plus %s standard errors is at most the "
      .. "stated one.",
    design.runs,
    #design.lives,
    rigs.MARGIN
  )
end

return rigs
