-- Results as JSON: numbers at full precision, infinities as strings, and keys in a fixed order.
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local json = {}

json.null = {}

local ORDERED = {}
local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\r"] = "\\r", ["\t"] = "\\t" }

---@alias JsonObject { [1]: string, [2]: any }[]

--- An object whose keys keep their order. A nil value is left out.
---@param members JsonObject
---@return JsonObject
function json.object(members) return setmetatable(members, ORDERED) end

local function quoted(text)
  local function escape(character) return ESCAPES[character] or ("\\u%04x"):format(utf8.codepoint(character)) end
  return '"' .. format.replace_controls(format.valid_utf8(text):gsub('[\0-\31"\\\127]', escape), escape) .. '"'
end

local function members_of_map(map)
  return tables.map(format.sorted_keys(map), function(key) return { tostring(key), map[key] } end)
end

local function members_of_result(value)
  local members = tables.map(getmetatable(value).declaration.fields, function(field)
    if field.hidden then return nil end
    local member = result.peek(value, field[1])
    -- Only the declaration can tell an empty map from an empty list.
    return { field[1], field[2]:find("^table%??$") and member and json.object(members_of_map(member)) or member }
  end)
  members[#members + 1] = { "warnings", value.warnings }
  members[#members + 1] = { "warning_codes", value.warning_codes }
  return members
end

---@param value any
---@return string
function json.encode(value)
  if type(value) == "string" then return quoted(value) end
  if type(value) == "number" and value == value then
    return value - value == 0 and format.exact(value) or quoted(format.exact(value))
  end
  if type(value) == "boolean" then return tostring(value) end
  if type(value) ~= "table" or value == json.null then return "null" end
  local members = getmetatable(value) == ORDERED and value or types.class_of(value) and members_of_result(value) or nil
  if not members and (value[1] ~= nil or next(value) == nil) then
    return "[" .. table.concat(tables.map(value, function(item) return json.encode(item) end), ", ") .. "]"
  end
  local written = {}
  for _, member in ipairs(members or members_of_map(value)) do
    if member[2] ~= nil then written[#written + 1] = quoted(member[1]) .. ": " .. json.encode(member[2]) end
  end
  return "{" .. table.concat(written, ", ") .. "}"
end

return json
