-- Loads the REPL's script again, and brings its plan to where the old one stood.
local blocks = require "lifetest.render.blocks"
local errors = require "lifetest.base.errors"
local found = require "lifetest.plan.found"
local open = require "lifetest.cli.open"
local parameters = require "lifetest.plan.parameters"
local plan_report = require "lifetest.plan.report"
local plans = require "lifetest.plan"
local progress = require "lifetest.design.sequential.progress"
local registry = require "lifetest.base.registry"
local runs = require "lifetest.run"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local reload = {}

-- The times that :observe added, as they were typed.
local function typed_times(plan)
  local test, listed = plan.results.design, #plan._observations.times
  if not test then return {} end
  return tables.map(test.steps, function(step) return step.n > listed and found.as_seen(plan, step.time) or nil end)
end

local function catch_up(fresh, old, times)
  local test = old.results.design
  local was_finished = old._done > 0 and not plans.next_step(old)
  local function is_behind()
    local name = plans.next_step(fresh)
    if name ~= "observe" then return name and (was_finished or fresh._done < old._done) end
    return was_finished or test and #fresh.results.design.steps < #test.steps
  end
  while is_behind() do
    fresh:step()
  end
  local left_over, run = {}, old.results.test_run
  if run and not run.log_file and fresh.results.test_run and not fresh.results.test_run.log_file then
    runs.record(fresh.results.test_run, run.events)
    fresh:run()
  end
  -- If the test has a log, opening that has already restored the typed times.
  if test and test.log_file and (fresh.results.design or {}).log_file == test.log_file then return left_over end
  for _, time in ipairs(times) do
    if fresh.decision == "continue" then
      fresh:observe(time)
    else
      left_over[#left_over + 1] = time
    end
  end
  return left_over
end

-- Matches each reloaded plan with an old one: the plan of the same name, or else the one in the same position.
local function predecessors(fresh, old)
  local matched, taken = {}, {}
  local function match(is_same)
    for i, plan in ipairs(fresh) do
      for j, other in ipairs(old) do
        if not matched[i] and not taken[j] and is_same(plan.name == other.name, i == j) then
          matched[i], taken[j] = other, true
        end
      end
    end
  end
  match(function(same_name) return same_name end)
  match(function(_, same_position) return same_position end)
  return matched
end

local function forget_required_files(globals)
  local loaded = globals.package.loaded
  for name in pairs(registry.required) do
    loaded[name] = nil
  end
end

--- Every plan of the script keeps its place and what was typed. If anything fails, the old plans stay as they were.
---@param repl Repl
function reload.run(repl)
  local script = repl.script or errors.raise("no script has been loaded. Use :load FILE")
  local index, count, used = tables.index_of(script.plans, repl.plan), #registry.plans, parameters.used
  local logged = tables.map(script.plans, function(plan)
    local test = (plan.results.test_run or plan.results.design) --[[@as TestRun|SequentialTest|nil]]
    return test and test._log and test._log.file and test or nil
  end)
  parameters.used = {}
  local _ <close> = setmetatable({}, {
    __close = function(_, failure)
      for extra = #registry.plans, count + 1, -1 do
        local dropped = table.remove(registry.plans, extra)
        local test = failure and (dropped.results.test_run or dropped.results.design)
        if test then test:close() end
      end
      if not failure then return end
      parameters.used = used
      for _, test in ipairs(logged) do
        if types.class_of(test) == "test_run" then
          runs.resume(test --[[@as TestRun]])
        else
          progress.resume(test --[[@as SequentialTest]])
        end
      end
    end,
  })
  for _, test in ipairs(logged) do
    test:close()
  end
  forget_required_files(repl.globals)
  local fresh = open.run(script.path, table.unpack(repl.globals.arg))
  local earlier = predecessors(fresh, script.plans)
  for i, plan in ipairs(fresh) do
    local old = earlier[i]
    plan._left_over = old and catch_up(plan, old, tables.extend(typed_times(old), old._left_over or {}))
  end
  local chosen = fresh[index] or fresh[1]
  for i, plan in ipairs(fresh) do
    local place = tables.index_of(registry.plans, earlier[i])
    if not place then count = count + 1 end
    registry.plans[place or count] = plan
    if earlier[i] == repl.plan then chosen = plan end
  end
  script.plans, repl.plan, repl.shown, repl.computed = fresh, chosen, nil, {}
end

--- A plan's figures by label, to compare before and after.
---@param plan Plan
---@return { [1]: string, [2]: string }[]
function reload.figures(plan)
  local figures = {}
  for _, name in ipairs(plan._steps) do
    for _, block in ipairs(plan.results[name] and plan_report.step_blocks(plan, name) or {}) do
      for _, fact in ipairs(block.facts or {}) do
        figures[#figures + 1] = { name .. ": " .. fact[1], blocks.text_of(fact[2]) }
      end
      for _, row in ipairs(block.columns and block.columns[1] == "" and block.rows or {}) do
        local label = ("%s: %s%s"):format(name, row[1], block.columns[2] == "estimate" and ", with bounds" or "")
        figures[#figures + 1] = { label, table.concat(tables.map(row, blocks.text_of), ", ", 2) }
      end
    end
  end
  local seen = plan.results.observe --[[@as lifetest.step?]]
  figures[#figures + 1] = seen and { "log ratio", blocks.text_of(seen.log_ratio) }
  figures[#figures + 1] = plan.decision
    and { "decision", plan.decision .. (seen and seen.n and " at unit " .. seen.n or "") }
  return figures
end

return reload
