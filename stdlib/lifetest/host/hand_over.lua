-- Closes the host's earlier result that holds the log which a request needs, so that the request can be made again.
local core = require "lifetest.core"
local messages = require "lifetest.host.messages"
local paths = require "lifetest.base.paths"
local registry = require "lifetest.base.registry"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local function wanted_log(request)
  local plan = types.class_of(request.on) == "plan" and request.on
  local fields = plan and (plan._sections.test_run or plan._sections.hypotheses)
    or tables.merge(types.is_plain_table((request.arguments or {})[1]) and request.arguments[1] or {}, request.fields)
  return type(fields.log_file) == "string" and paths.resolve(fields.log_file, plan and plan._script) or nil
end

-- Every result that the host holds, and those of every plan.
local function earlier_results()
  local all = {}
  for _, value in pairs(messages.held) do
    all[#all + 1] = value
  end
  for _, plan in ipairs(registry.plans) do
    all[#all + 1] = plan.results.test_run
    all[#all + 1] = plan.results.design
  end
  return all
end

---@param request table a call that has failed because its log was locked
---@return boolean # whether a result of this host had that log
return function(request)
  local wanted, was_held = wanted_log(request), false
  for _, earlier in ipairs(wanted and earlier_results() or {}) do
    local log = rawget(earlier, "_log")
    if log and log.file and core.same_file(log.full_path, wanted) then
      earlier:close()
      was_held = true
    end
  end
  return was_held
end
