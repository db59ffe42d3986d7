-- An operator who sees the rig only at visits. It draws its own lives, keeps its own clock, and knows of a test only
-- what `.next` tells it.
local inspector = {}

local function visit(run, left, every)
  local events = { "advance " .. every }
  for place = #left, 1, -1 do
    local unit = left[place]
    unit.life = unit.life - every
    if unit.life <= 0 then events[#events + 1] = "failed " .. table.remove(left, place).name end
  end
  run:record(events)
end

local function withdraw(run, left, name)
  for place = #left, 1, -1 do
    if left[place].name == name then table.remove(left, place) end
  end
  run:withdraw(name)
end

--- Runs one test to its verdict, and gives the units started and the time taken. `draw(group)` gives a unit's life.
function inspector.follow(run, every, draw)
  local left, started, visits = {}, 0, 0
  while run.decision == "continue" do
    local orders = run.next
    if orders.withdraw[1] then
      withdraw(run, left, orders.withdraw[1])
    elseif orders.start > 0 then
      local group = orders.groups and orders.groups[1]
      started = started + 1
      left[#left + 1] = { name = "U" .. started, life = draw(group) }
      run:start("U" .. started, { group = group })
    else
      assert(math.abs(orders.wait / every - 1) < 1e-6, "the run asks for a look between visits")
      visit(run, left, every)
      visits = visits + 1
    end
  end
  assert(run.as_planned, "an operator who follows the plan was flagged")
  return started, visits * every
end

--- Runs many tests. It gives the share accepted, and the mean units and duration with their standard errors.
function inspector.study(new_run, every, draw, runs)
  local found, squares = { accept = 0, units = 0, duration = 0 }, { units = 0, duration = 0 }
  for _ = 1, runs do
    local run, own = new_run(), {}
    own.units, own.duration = inspector.follow(run, every, draw)
    found.accept = found.accept + (run.decision == "accept" and 1 or 0) / runs
    for name, value in pairs(own) do
      found[name], squares[name] = found[name] + value / runs, squares[name] + value ^ 2 / runs
    end
  end
  for name, square in pairs(squares) do
    found[name .. "_error"] = math.sqrt(math.max(0, square - found[name] ^ 2) / runs)
  end
  return found
end

return inspector
