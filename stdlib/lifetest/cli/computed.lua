-- Keeps what the REPL's entries compute, so that :report can show it beside the plan.
local loose_report = require "lifetest.cli.loose_report"
local registry = require "lifetest.base.registry"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class Computed
---@field entry string the code that was typed
---@field value Result|number

local computed = {}

local function add(list, entry, value)
  for _, kept in ipairs(list) do
    if kept.value == value and (types.class_of(value) or kept.entry == entry) then return end
  end
  list[#list + 1] = { entry = entry, value = value }
end

--- Records the analyses that an entry has made, and any result or number from a result that it has displayed.
---@param list Computed[]
---@param entry string
---@param known Result[] the results that had been collected before the entry
---@param shown { n: integer, [integer]: any } its values, if it is an expression
function computed.keep(list, entry, known, shown)
  for _, value in ipairs(registry.results) do
    if not tables.index_of(known, value) and loose_report.is_analysis(value) then add(list, entry, value) end
  end
  for i = 1, shown.n do
    local is_figure = type(shown[i]) == "number" and entry:find("[%w_)}%]][.:]%a")
    if is_figure or types.class_of(shown[i]) and loose_report.is_analysis(shown[i]) then add(list, entry, shown[i]) end
  end
end

--- Returns the recorded values that are not already in the plan's own report.
---@param list Computed[]
---@param plan Plan?
---@return Computed[]
function computed.beside(list, plan)
  local is_in_plan = {}
  for _, outcome in pairs(plan and plan.results or {}) do
    is_in_plan[outcome] = true
  end
  return tables.map(list, function(kept) return not is_in_plan[kept.value] and kept or nil end)
end

return computed
