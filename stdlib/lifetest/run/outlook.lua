-- What lies ahead of a run, and the path that lies behind it.
local core = require "lifetest.core"
local tables = require "lifetest.base.tables"
local timeline = require "lifetest.log.timeline"

---@class Orders
---@field withdraw (string|number)[]
---@field start integer
---@field groups string[]? of the units to start
---@field wait number
---@field is_behind boolean? the wait has passed already, and must be entered

local outlook = {}

-- The simulation of what is left: at most this many runs under each hypothesis, and about this many steps in all.
local MOST_RUNS, STEP_BUDGET = 200, 6000
local PATH_POINTS = 120

-- The time until a look would decide, if no unit failed.
local function time_to_decision(rig, limit)
  local procedure = rig.judge.procedure
  if procedure.is_continuous then return rig.judge.wait_to_accept(rig, rig.clock) end
  if procedure.check_every then return timeline.deciding_look(rig, rig.clock, rig.clock + limit) - rig.clock end
  return (procedure.stop_time or math.huge) - rig.clock
end

--- The time until the test would accept, if the running units all ran on and none failed.
---@param rig Timeline
---@return number?
function outlook.time_to_accept(rig)
  if rig.verdict then return rig.verdict.decision == "accept" and 0 or nil end
  local wait = rig.count.running > 0 and time_to_decision(rig, math.huge) or math.huge
  local is_last = rig.judge.procedure.stop_time ~= nil
  return wait < math.huge and rig.judge.weigh(rig, rig.clock + wait, is_last).decision == "accept" and wait or math.huge
end

-- The groups of the next units, which keep the groups even.
local function groups_to_start(rig, count)
  local names, groups = rig.judge.groups, {}
  local started = { [names[1]] = rig.judge.head_start }
  for _, unit in ipairs(rig.units) do
    started[unit.group] = (started[unit.group] or 0) + 1
  end
  for i = 1, count do
    groups[i] = names[2] and (started[names[2]] or 0) < (started[names[1]] or 0) and names[2] or names[1]
    started[groups[i]] = (started[groups[i]] or 0) + 1
  end
  return groups
end

local function due_for_withdrawal(rig)
  local due, age = {}, rig.judge.procedure.withdraw_age
  for unit in pairs(rig.running) do
    if age - timeline.age_of(rig, unit) <= 2 * timeline.TOLERANCE * math.max(age, rig.clock) then
      due[#due + 1] = unit
    end
  end
  return tables.sort_by(due, function(unit) return unit.index end)
end

---@param rig Timeline
---@return Orders
function outlook.orders(rig)
  local orders = { withdraw = {}, start = 0, wait = 0 }
  if rig.verdict then return orders end
  -- A unit that was started now would be credited with the time that the others have yet to be given.
  if timeline.is_held(rig) then
    orders.wait, orders.is_behind, orders.groups = rig.horizon - rig.clock, true, rig.judge.groups and {}
    return orders
  end
  local until_withdrawal = timeline.time_to_withdrawal(rig)
  orders.start = timeline.vacancies(rig)
  orders.groups = rig.judge.groups and groups_to_start(rig, orders.start)
  if until_withdrawal == 0 then
    orders.withdraw = tables.map(due_for_withdrawal(rig), function(unit) return unit.name end)
  elseif orders.start == 0 then
    orders.wait = math.min(until_withdrawal, time_to_decision(rig, until_withdrawal))
  end
  return orders
end

-- Plays the test to its end by its procedure. `life_after` draws a unit's life, given its age and group.
local function play_out(rig, life_after)
  local lives, budget = {}, #rig.steps + 10 * STEP_BUDGET
  for _, unit in ipairs(rig.units) do
    lives[unit] = not unit.ended and life_after(timeline.age_of(rig, unit), unit.group) or nil
  end
  while not rig.verdict and #rig.steps < budget do
    local vacancies = timeline.vacancies(rig)
    local groups = rig.judge.groups and groups_to_start(rig, vacancies) or {}
    for i = 1, vacancies do
      local unit = { key = {}, index = #rig.units + 1, stand = rig.lowest_free, group = groups[i] }
      timeline.push(rig, { kind = "start", unit = unit })
      lives[unit] = life_after(0, unit.group)
    end
    local limit, wait, first = rig.judge.procedure.withdraw_age or math.huge, math.huge, nil
    for unit, life in pairs(lives) do
      local left = math.min(life, limit) - timeline.age_of(rig, unit)
      if left < wait or first and left == wait and unit.index < first.index then
        wait, first = left, unit
      end
    end
    if not first then wait = time_to_decision(rig, math.huge) end
    if wait == math.huge then return false end
    timeline.push(rig, { kind = "advance", time = math.max(0, wait) })
    if first and not rig.verdict then
      local life = lives[first]
      timeline.push(
        rig,
        { kind = "finish", unit = first, time = math.min(life, limit), to = life > limit and math.huge or life }
      )
      lives[first] = nil
    end
  end
  return rig.verdict ~= nil
end

-- A function that draws lives for one run. Runs go through a side's members in step with their shares, by multiples
-- of the golden ratio. Without members no unit fails.
local function drawer(judge, side, run, seed, scale_of)
  local position, chosen, hazards, batches = run * 0.6180339887498949 % 1, nil, {}, 0
  for _, member in ipairs(judge.study and judge.study.members or {}) do
    if member.side == side and position >= 0 then
      chosen, position = member, position - member.share
    end
  end
  local factor = judge.factor or 1
  return function(age, group)
    if not chosen then return math.huge end
    if not hazards[1] then
      batches = batches + 1
      hazards = core.sample(core.life("exponential", 0, 1, 0), 32, (seed + 7919 * run + 15485863 * batches) % (1 << 53))
    end
    local handle = chosen.handle
    -- Beside a reference, a bad new product has the square of the member's scale, and the reference has the scale 1.
    if scale_of then
      factor = (group == "new" and 1 / chosen.life.scale or chosen.life.scale) / scale_of(chosen.life)
    end
    local survival = math.exp(core.log_reliability(handle, factor * age) - table.remove(hazards))
    return math.max(age, 1e-300, survival > 0 and core.quantile(handle, survival, true) / factor or 0)
  end
end

local function expected_under(rig, side, seed)
  local kept, clock, units = #rig.steps, rig.clock, #rig.units
  local time, started, runs, work = 0, 0, 0, 0
  local ages, failures = tables.map(rig.units, function(unit) return timeline.age_of(rig, unit) end), rig.count.failed
  local scales = {}
  -- The Weibull scale that the units so far suggest, for a test that knows none.
  local function scale_of(life)
    local sum = 0
    for i = 1, scales[life] and 0 or units do
      sum = sum + (ages[i] / clock) ^ life.shape
    end
    scales[life] = scales[life] or clock * (sum / failures) ^ (1 / life.shape)
    return scales[life]
  end
  local function go_back()
    while #rig.steps > kept do
      timeline.pop(rig)
    end
  end
  local _ <close> = setmetatable({}, { __close = function() core.uninterrupted(go_back) end })
  repeat
    if not play_out(rig, drawer(rig.judge, side, runs, seed, rig.judge.has_no_scale and scale_of or nil)) then
      return nil
    end
    time, started = time + math.max(0, rig.verdict.clock - clock), started + #rig.units - units
    runs, work = runs + 1, work + (#rig.steps - kept) * (1 + rig.count.running / 50) + units / 50
    go_back()
  until runs == MOST_RUNS or work > STEP_BUDGET or not rig.judge.study
  return { time = time / runs, units = started / runs, runs = runs }
end

--- The time and the further units that the test is expected to take, by simulation from where it stands.
---@param rig Timeline
---@param seed integer
---@return table<string, { time: number, units: number, runs: integer }>?
function outlook.expected(rig, seed)
  if rig.verdict or timeline.vacancies(rig) > STEP_BUDGET then return nil end
  if rig.judge.has_no_scale and (rig.count.failed == 0 or rig.clock == 0) then return nil end
  return { h0 = expected_under(rig, 0, seed), h1 = rig.judge.study and expected_under(rig, 1, seed) }
end

--- The log ratio and its bounds at each event, and at times between, up to the decision.
---@param rig Timeline
---@return { time: number, log_ratio: number?, accept_bound: number?, reject_bound: number?, failures: integer }[]
function outlook.path(rig)
  local again, path, copies = timeline.new(rig.judge), {}, {}
  local last = rig.verdict and rig.verdict.clock or rig.clock
  local function note(clock)
    local standing = again.verdict and again.verdict.clock == clock and again.verdict
      or again.judge.weigh(again, clock, false)
    path[#path + 1] = {
      time = clock,
      log_ratio = standing.log_ratio,
      accept_bound = standing.accept,
      reject_bound = standing.reject,
      failures = again.count.failed,
    }
  end
  note(0)
  for _, step in ipairs(rig.steps) do
    local from = again.clock
    if step.kind == "start" then copies[step.unit] = tables.merge(step.unit, { ended = false }) end
    local pieces = step.kind == "advance"
        and last > 0
        and math.ceil(math.min(step.time, last - from) / last * PATH_POINTS)
      or 0
    for piece = 1, pieces - 1 do
      note(from + math.min(step.time, last - from) * piece / pieces)
    end
    timeline.push(again, tables.merge(step, { unit = copies[step.unit] }))
    if step.kind ~= "start" then note(math.min(again.clock, last)) end
    if again.verdict then break end
  end
  return path
end

return outlook
