-- An independent simulation of tests on a rig: plain Lua, with its own random numbers and formulas of lives.
local operator = {}

--- Draws Weibull lives whose B10 life is `b10`.
function operator.weibull(shape, b10)
  return function() return b10 * (math.log(1 - math.random()) / math.log(0.9)) ^ (1 / shape) end
end

--- Box and Muller's method.
function operator.normal()
  local radius = math.sqrt(-2 * math.log(1 - math.random()))
  return radius * math.cos(2 * math.pi * math.random())
end

--- The highest share of wrong verdicts that agrees with a risk, by 3.5 standard errors.
function operator.allowed(risk, runs) return risk + 3.5 * math.sqrt(risk * (1 - risk) / runs) end

--- Feeds a test one observation after another. Gives the share accepted and the mean number of observations.
function operator.one_at_a_time(test, draw, runs, before_each)
  local accepted, count = 0, 0
  for _ = 1, runs do
    if before_each then before_each() end
    repeat
    until test:observe(draw()).decision ~= "continue"
    accepted, count = accepted + (test.decision == "accept" and 1 or 0), count + #test.steps
    repeat
    until test:undo().n == 1
  end
  return accepted / runs, count / runs
end

--- Runs a row's test by its published fields. `judge(failures, ages)` gives the decision at each look.
--- Gives the decision, the failures, the survivors' ages, and the time taken.
function operator.on_stands(test, draw, judge)
  local running, failures, withdrawn, now, looks = {}, {}, {}, 0, 1
  local checks_events = test.kind == "batches" or test.kind == "withdrawn_at_age"
  while true do
    for _ = 1, test.kind == "batches" and running[1] and 0 or test.stands - #running do
      local life = draw()
      running[#running + 1] = { started = now, life = life, ends = now + math.min(life, test.withdraw_age or life) }
    end
    table.sort(running, function(one, other) return one.ends > other.ends end)
    local scheduled = test.test_time or looks * test.check_every
    local is_scheduled = scheduled < running[#running].ends
    now, looks = math.min(scheduled, running[#running].ends), looks + (is_scheduled and 1 or 0)
    while running[1] and running[#running].ends == now do
      local life = table.remove(running).life
      local survived = life > (test.withdraw_age or life)
      table.insert(survived and withdrawn or failures, survived and test.withdraw_age or life)
    end
    if is_scheduled or checks_events then
      local ages = table.move(withdrawn, 1, #withdrawn, 1, {})
      for _, unit in ipairs(running) do
        ages[#ages + 1] = now > unit.started and now - unit.started or nil
      end
      local decision = judge(failures, ages)
      if decision ~= "continue" then return decision, failures, ages, now end
    end
  end
end

-- The rig as only the operator knows it: each running unit's remaining life, in the order of starting.
local function new_rig(run, draw, habits)
  return { run = run, draw = draw, habits = habits, units = {}, started = 0, clock = 0 }
end

local function happens(chance) return chance and math.random() < chance end

local function take_off(rig, name)
  for i, unit in ipairs(rig.units) do
    if unit.name == name then return table.remove(rig.units, i) end
  end
end

-- Carries out one order to withdraw or to start a unit. The result is false if there is none that can be carried out.
local function obey(rig, orders)
  if orders.withdraw[1] then
    take_off(rig, orders.withdraw[1])
    return rig.run:withdraw(orders.withdraw[1])
  elseif orders.start == 0 or #rig.units >= (rig.habits.working_stands or math.huge) then
    return false
  end
  local group = orders.groups and orders.groups[1]
  rig.started = rig.started + 1
  table.insert(rig.units, { name = "U" .. rig.started, left = rig.draw(group), age = 0 })
  return rig.run:start("U" .. rig.started, { group = group })
end

-- Lets time pass, and returns the units that failed meanwhile.
local function let_pass(rig, time)
  local failed, running = {}, {}
  for _, unit in ipairs(rig.units) do
    unit.left, unit.age = unit.left - time, unit.age + time
    table.insert(unit.left <= 0 and failed or running, unit)
  end
  rig.units, rig.clock = running, rig.clock + time
  return failed
end

local function enter(rig, lines)
  if happens(rig.habits.mistypes) then rig.run:record(lines[1] .. "0"):undo() end
  if math.random() < 0.5 then return rig.run:record(lines) end
  for _, line in ipairs(lines) do
    rig.run:record(line)
  end
end

-- Sees each failure as it happens, and enters it with or without its age.
local function watch(rig, orders)
  local wait = math.min(orders.start > 0 and math.huge or orders.wait, rig.habits.reports_every or math.huge)
  for _, unit in ipairs(rig.units) do
    wait = math.min(wait, unit.left)
  end
  local failed = let_pass(rig, wait)[1]
  rig.run:advance(wait)
  if failed and rig.run.decision == "continue" then rig.run:failed(failed.name, happens(0.5) and failed.age or nil) end
end

-- Sees the rig only at visits, and enters the time that has passed and the units that are found failed.
local function visit(rig)
  local habits, every = rig.habits, rig.habits.visits_every
  local due = (math.floor(rig.clock / every + 0.5) + (happens(habits.misses) and 2 or 1)) * every
  local time = due + (habits.unpunctual or 0) * every * (2 * math.random() - 1) - rig.clock
  local lines = { ("advance %.17g"):format(time) }
  for _, unit in ipairs(let_pass(rig, time)) do
    lines[#lines + 1] = (habits.word or "failed") .. " " .. unit.name
  end
  enter(rig, lines)
end

--- Runs a test to its verdict as a person with the given habits would. Without any, the plan is followed exactly.
---
--- `visits_every`: the rig is seen only this often. A visit is then missed with the chance `misses`, is early or late
--- by up to the share `unpunctual` of the interval, and has its time mistyped and undone with the chance `mistypes`.
--- `word` is how a failure that is found is entered.
--- `reports_every`: the rig is watched, and its time is entered at least this often.
--- `working_stands`: only so many stands work. `borrows`: the chance, at each entry, that a unit is taken away.
function operator.work(run, draw, habits)
  local rig = new_rig(run, draw, habits or {})
  while run.decision == "continue" do
    local orders = run.next
    if not obey(rig, orders) then
      (rig.habits.visits_every and visit or watch)(rig, orders)
      if run.decision == "continue" and rig.units[1] and happens(rig.habits.borrows) then
        run:withdraw(table.remove(rig.units, 1).name)
      end
    end
  end
  return run
end

--- Does what a test run's `.next` says, and returns the decision. `draw(group)` gives a new unit's life.
function operator.follow(run, draw) return operator.work(run, draw, { visits_every = run.inspect_every }).decision end

--- The shares of many runs that end in the verdict `wrong`: in all, while the run `claims` its planned risks, and by
--- the bounds that hold `regardless`. `flagged` is the share of runs that report a departure.
function operator.study(open_run, draw, wrong, habits, runs)
  local counts = { wrong = 0, claims = 0, regardless = 0, flagged = 0 }
  local function count(name, is_so) counts[name] = counts[name] + (is_so and 1 or 0) end
  for _ = 1, runs do
    local run = operator.work(open_run(), draw, habits)
    local still = run.regardless
    count("wrong", run.decision == wrong)
    count("claims", run.decision == wrong and run.as_planned)
    count("regardless", still and still.decision == wrong and (still.producer or wrong == "accept"))
    count("flagged", not run.as_planned)
  end
  for name, total in pairs(counts) do
    counts[name] = total / runs
  end
  return counts
end

return operator
