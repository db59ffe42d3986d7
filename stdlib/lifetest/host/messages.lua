-- Values to and from the messages of lifetest_call. docs/embedding.md has their form.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local json = require "lifetest.render.json"
local read_json = require "lifetest.host.json_reader"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local warning_lists = require "lifetest.base.warnings"

local messages = {}

--- The results that the host holds, by number.
---@type table<integer, Result>
messages.held = {}

--- Marks columns that came as one frame.
messages.FRAME = {}

--- Stands for nil in a list.
messages.NULL = {}

local LONG_LIST, PACKED_AT_ONCE, MOST_DEPTH = 64, 200, 50
local SPECIAL = { inf = math.huge, ["-inf"] = -math.huge, nan = 0 / 0 }
local last_number = 0

local function coded_labels(object)
  return tables.map(object["$codes"], function(code) return object.labels[code + 1] end)
end

---@param text string
---@param numbers string
---@param host_function fun(number: integer): function
---@return any
function messages.decode(text, numbers, host_function)
  return read_json(text, function(object)
    if object["$name"] then
      return subjects.entry(object["$name"]) or errors.raise("there is no function %s", errors.show(object["$name"]))
    end
    if object["$result"] then
      return messages.held[object["$result"]] or errors.raise("that result has been released")
    end
    if object["$function"] then return host_function(object["$function"]) end
    if object["$number"] then return SPECIAL[object["$number"]] end
    if object["$numbers"] then return core.unpack_numbers(numbers, table.unpack(object["$numbers"], 1, 2)) end
    if object["$codes"] then return coded_labels(object) end
    if object["$frame"] then return setmetatable(object["$frame"], messages.FRAME) end
    local items = object["$items"] or {}
    object["$items"] = nil
    return table.move(items, 1, #items, 1, object)
  end)
end

local function is_list_of_floats(list)
  for _, item in ipairs(list) do
    if math.type(item) ~= "float" then return false end
  end
  return #list >= LONG_LIST
end

local function pack(list, packed)
  for first = 1, #list, PACKED_AT_ONCE do
    local last = math.min(#list, first + PACKED_AT_ONCE - 1)
    packed[#packed + 1] = (("d"):rep(last - first + 1)):pack(table.unpack(list, first, last))
  end
  packed.count = packed.count + #list
  return ('{"$numbers": [%d, %d]}'):format(packed.count - #list, #list)
end

local function written_number(number)
  if number - number ~= 0 then
    return ('{"$number": "%s"}'):format(number ~= number and "nan" or format.exact(number))
  end
  local text = format.exact(number)
  return math.type(number) == "float" and not text:find("[.e]") and text .. ".0" or text
end

local function written(value, packed, depth, is_map)
  local class = types.class_of(value)
  if type(value) == "number" then return written_number(value) end
  if subjects.name_of[value] then return ('{"$name": "%s"}'):format(subjects.name_of[value]) end
  if type(value) ~= "table" then return json.encode(value) end
  if depth > MOST_DEPTH or value == messages.NULL then return "null" end
  if class then
    last_number = last_number + 1
    messages.held[last_number] = value
    return ('{"$result": %d, "class": "%s"}'):format(last_number, class)
  end
  local members = {}
  for key, member in pairs(value) do
    members[#members + 1] = type(key) == "string" and (key:sub(1, 1) ~= "_" or is_map) and { key, member } or nil
  end
  table.sort(members, function(one, other) return one[1] < other[1] end)
  local items = is_list_of_floats(value) and pack(value, packed)
    or "[" .. table.concat(tables.map(value, function(item) return written(item, packed, depth + 1) end), ", ") .. "]"
  if not members[1] and (value[1] ~= nil or not is_map) then return items end
  local parts = tables.map(
    members,
    function(member) return json.encode(member[1]) .. ": " .. written(member[2], packed, depth + 1) end
  )
  parts[#parts + 1] = value[1] ~= nil and '"$items": ' .. items or nil
  return "{" .. table.concat(parts, ", ") .. "}"
end

--- Gives the JSON of { value, warnings, warning_codes }, and the numbers beside it.
---@param value any
---@param warnings string[]
---@param is_map boolean? an empty table is an object
---@return string, string
function messages.encode(value, warnings, is_map)
  local packed = { count = 0 }
  local text = ('{"value": %s, "warnings": %s, "warning_codes": %s}'):format(
    written(value, packed, 1, is_map),
    json.encode(warnings),
    json.encode(warning_lists.codes(warnings))
  )
  return text, table.concat(packed)
end

return messages
