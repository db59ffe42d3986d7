-- Reads JSON (RFC 8259).
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"

local MOST_DEPTH = 100
local LITERALS = { ["true"] = true, ["false"] = false }
local ESCAPES = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t", ['"'] = '"', ["\\"] = "\\", ["/"] = "/" }

local function refuse(at) return errors.raise("the request is not valid JSON: see byte %s", at) end

local function skip(text, at) return text:find("[^ \t\r\n]", at) or #text + 1 end

local function read_string(text, at)
  local parts = {}
  if text:sub(at, at) ~= '"' then refuse(at) end
  while true do
    local stop = text:find('["\\\0-\31]', at + 1) or refuse(at)
    if text:byte(stop) < 32 then refuse(stop) end
    parts[#parts + 1] = text:sub(at + 1, stop - 1)
    if text:sub(stop, stop) == '"' then return table.concat(parts), stop + 1 end
    local high, low = text:match("^u([dD][89abAB]%x%x)\\u([dD][c-fC-F]%x%x)", stop + 1)
    local single = text:match("^u(%x%x%x%x)", stop + 1)
    local point = high and 0x10000 + (tonumber(high, 16) & 0x3FF) * 0x400 + (tonumber(low, 16) & 0x3FF)
      or single and tonumber(single, 16)
    parts[#parts + 1] = point and utf8.char(point) or ESCAPES[text:sub(stop + 1, stop + 1)] or refuse(stop)
    at = stop + (high and 11 or single and 5 or 1)
  end
end

local read_value

-- Reads a list or an object. A null in a list becomes NaN, a missing value, since nil would shorten the list. The
-- exception is a null that stands for an argument that was left out.
local function read_members(text, at, convert, depth, name)
  local members, count, closing = {}, 0, text:sub(at, at) == "{" and "}" or "]"
  if depth > MOST_DEPTH then refuse(at) end
  at = skip(text, at + 1)
  while text:sub(at, at) ~= closing do
    if count > 0 then at = text:sub(at, at) == "," and skip(text, at + 1) or refuse(at) end
    count = count + 1
    local key = count ---@type integer|string
    if closing == "}" then
      key, at = read_string(text, at)
      at = text:match("^[ \t\r\n]*:[ \t\r\n]*()", at) or refuse(at)
    end
    members[key], at = read_value(text, at, convert, depth + 1, key)
    if members[key] == nil and closing == "]" and name ~= "arguments" then members[key] = 0 / 0 end
    at = skip(text, at)
  end
  if closing == "}" then return convert(members), at + 1 end
  return members, at + 1
end

local function is_number(word)
  local whole, rest = word:match("^%-?(%d+)(.*)$")
  if not whole or whole:find("^0.") then return false end
  return rest:gsub("^%.%d+", ""):gsub("^[eE][-+]?%d+", "") == ""
end

function read_value(text, at, convert, depth, name)
  local first = text:sub(at, at)
  if first == '"' then return read_string(text, at) end
  if first == "{" or first == "[" then return read_members(text, at, convert, depth, name) end
  local word = text:match("^[-+.0-9A-Za-z]+", at) or refuse(at)
  if word == "null" or LITERALS[word] ~= nil then return LITERALS[word], at + #word end
  if not is_number(word) then refuse(at) end
  local number = word:find("^%-?%d+$") and math.tointeger(tonumber(word)) or core.read_number(word).with_point
  return number or refuse(at), at + #word
end

--- A null is nil, or in a list NaN. Each object goes through `convert`, the innermost first.
---@param text string
---@param convert fun(object: Fields): any
---@return any
return function(text, convert)
  local value, at = read_value(text, skip(text, 1), convert, 1)
  if skip(text, at) <= #text then refuse(at) end
  return value
end
