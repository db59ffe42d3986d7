-- Finds the line on which a script wrote a field, so that an error in a long table can point at it.
local core = require "lifetest.core"

local field_lines = {}

-- Follows a path such as "failures[3].count" as far as the script spelled it out.
local function line_in(fields, path)
  local line
  for key in path:gmatch("[^.%[%]]+") do
    local field = fields and fields[math.tointeger(tonumber(key)) or key]
    if not field then break end
    line, fields = field.line, field.inner
  end
  return line
end

--- The place of a field of the running call, as "file:line". If that is not certain, it is the place of the call.
---@param who string the function; or for a section of a plan, a text that ends in ": " and the section's name
---@param path string
---@return string?
function field_lines.place(who, path)
  local place, facts = core.caller().place, core.caller_facts()
  local section, own, any = who:match(": ([%l_]+)$"), {}, {}
  for _, argument in ipairs(facts and facts.arguments or {}) do
    local line = line_in(argument.inner, section and section .. "." .. path or path)
    any[#any + 1] = line
    own[#own + 1] = argument.callee == who:match("[^:]*$") and line or nil
  end
  local lines = own[1] and own or any
  return place and #lines == 1 and place:gsub("%d+$", lines[1]) or place
end

return field_lines
