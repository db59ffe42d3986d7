-- An independent simulation of tests on a rig: plain Lua, with its own random numbers and formulas of lives.
local operator = {}

--- Draws Weibull lives whose B10 life is `b10`.
function operator.weibull(shape, b10)
  return function() return b10 * (math.log(1 - math.random()) / math.log(0.9)) ^ (1 / shape) end
end

--- Box and Muller's method.
function operator.normal()
  return math.sqrt(-2 * math.log(1 - math.random())) * math.cos(2 * math.pi * math.random())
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

--- Does what a test run's `.next` says, until it decides. `draw(group)` gives a new unit's life.
function operator.follow(run, draw)
  local left, started = {}, 0
  while run.decision == "continue" do
    local orders = run.next
    if orders.withdraw[1] then
      left[orders.withdraw[1]] = nil
      run:withdraw(orders.withdraw[1])
    elseif orders.start > 0 then
      local group = orders.groups and orders.groups[1]
      started = started + 1
      left[started] = draw(group)
      run:start(started, { group = group })
    else
      local wait, failing = orders.wait, nil
      for unit, time in pairs(left) do
        if time < wait then
          wait, failing = time, unit
        end
      end
      for unit, time in pairs(left) do
        left[unit] = unit ~= failing and time - wait or nil
      end
      if run:advance(wait).decision == "continue" and failing then run:failed(failing) end
    end
  end
  return run.decision
end

return operator
