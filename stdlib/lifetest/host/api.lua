-- What vm/embed.c calls, one function for each of the embedding API's.
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local parameters = require "lifetest.plan.parameters"
local registry = require "lifetest.base.registry"
local scripts = require "lifetest.host.scripts"
local tables = require "lifetest.base.tables"

local json = lazy.module "lifetest.render.json"
local plan_report = lazy.module "lifetest.plan.report"

local plans = lazy.module "lifetest.plan"
local runs = lazy.module "lifetest.run"

local api = { set = parameters.set_param }

local current ---@type Plan?

local function plan() return current or errors.raise("no plan has been loaded") end

---@param name string
---@param callee function
function api.register(name, callee) registry.globals[name] = callee end

---@param path string
function api.load_file(path) current = scripts.run_file(path)[1] or current end

---@param code string
---@param name string?
function api.load_string(code, name)
  current = scripts.run(scripts.compile_text(code, name and "@" .. name or "=plan"))[1] or current
end

---@param name string
function api.select_plan(name)
  local known = tables.map(registry.plans, function(declared) return declared.name end)
  for i = #known, 1, -1 do
    if known[i] == name then
      current = registry.plans[i]
      return
    end
  end
  errors.raise("there is no plan %s%s", errors.show(name), errors.suggest(name, known))
end

---@return string?
function api.step()
  local name = plan():step()
  if not name then parameters.check_all_read() end
  return name
end

function api.run()
  plan():run()
  parameters.check_all_read()
end

---@param time number
---@return string
function api.observe(_, time)
  api.run()
  return plan():observe(time).decision
end

---@return string
function api.decision() return plan().decision or "continue" end

local MOST_TIMES = { start = 0, advance = 1, running = 1, failed = 2, found = 0, passed = 0, withdraw = 1, undo = 0 }

---@param event string
---@param times number[]
---@param unit string?
---@param label string?
---@return string
function api.record(event, times, unit, label)
  if #times > MOST_TIMES[event] then
    errors.raise("%s takes at most %s, not %s", event, format.count(MOST_TIMES[event], "time"), #times)
  end
  local run = plans.test_run(plan())
  parameters.check_all_read()
  runs.record(run, {
    {
      event = event,
      unit = unit,
      time = times[1],
      to = times[2],
      group = event == "start" and label or nil,
      mode = (event == "failed" or event == "found") and label or nil,
    },
  })
  return plans.test_run(plan()).decision
end

---@param field "withdraw"|"start"|"wait"
---@return (string|number)?
function api.next(field)
  local value = plans.test_run(plan()).next[field]
  if field == "withdraw" then return value[1] and tostring(value[1]) end
  return value
end

local function value_at(path)
  local reached = "the plan's results"
  local value = plan().results ---@type table|number|string|boolean|function|nil
  for key in path:gmatch("[^.]+") do
    local member = type(value) == "table" and key:sub(1, 1) ~= "_" and value[math.tointeger(tonumber(key)) or key]
    if member == nil or type(member) == "function" or type(value) ~= "table" or key:sub(1, 1) == "_" then
      local known = type(value) == "table" and tables.map(format.sorted_keys(value), tostring) or {}
      errors.raise("%s: there is no '%s' in %s%s", path, key, reached, errors.suggest(key, known))
    end
    value, reached = member, "'" .. key .. "'"
  end
  return value
end

---@param path string
---@return number
function api.number(path)
  local value = value_at(path)
  return type(value) == "number" and value or errors.raise("%s is %s, not a number", path, errors.show(value))
end

---@param path string?
---@return string
function api.json(path)
  if (path or "") == "" then return plan_report.render({ plan() }, "json") end
  return json.encode(value_at(path))
end

---@param kind string
---@return string
function api.report(kind)
  api.run()
  return plan():report(kind)
end

---@param kind string
---@return string
function api.protocol(kind)
  api.run()
  return plan():protocol(kind)
end

return api
