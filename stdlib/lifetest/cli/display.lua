-- Formats any value for display in the REPL.
local blocks = require "lifetest.render.blocks"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"
local text = require "lifetest.render.text"
local types = require "lifetest.base.types"

local MOST_ITEMS, MOST_DEPTH, ONE_LINE = 40, 3, 90

local function is_scalar(value)
  local class = types.class_of(value)
  return type(value) ~= "table" or class == "temperature" or class == "distribution"
end

local function scalar(value)
  if type(value) == "number" then return format.number(value, 10) end
  return type(value) == "table" and blocks.text_of(blocks.value(value)) or errors.show(value)
end

-- A list of like records is a table, with a column for each field that holds a single value.
local function as_grid(list)
  local present = {}
  for _, row in ipairs(list) do
    if is_scalar(row) or row[1] ~= nil then return nil end
    for key, value in pairs(row) do
      if type(key) == "string" and is_scalar(value) then present[key] = true end
    end
  end
  local columns = format.sorted_keys(present)
  return columns[1]
    and #columns <= 12
    and text.block({
      title = format.count(#list, "row"),
      columns = columns,
      rows = tables.map(list, function(row)
        return tables.map(columns, function(key)
          local value = rawget(row, key)
          return value == nil and ""
            or (type(value) == "number" or type(value) == "string") and value
            or is_scalar(value) and scalar(value)
            or "..."
        end)
      end),
    }, "")
end

local function nested(value, indent, depth)
  if is_scalar(value) then return scalar(value) end
  if types.class_of(value) then return "<" .. getmetatable(value).noun .. ">" end
  if depth > MOST_DEPTH then return "{ ... }" end
  local keys, items = format.sorted_keys(value), {}
  for i = 1, math.min(#keys, MOST_ITEMS) do
    local key = keys[i]
    local label = key == i and ""
      or type(key) == "string" and format.plain(key) .. " = "
      or "[" .. errors.show(key) .. "] = "
    items[i] = label .. nested(value[key], indent .. "  ", depth + 1)
  end
  items[#items + 1] = #keys > MOST_ITEMS and format.fill("... (%s in all)", #keys) or nil
  local line = table.concat(items, ", ")
  if #line + #indent <= ONE_LINE then return items[1] and "{ " .. line .. " }" or "{}" end
  if type(value[1]) == "number" then return text.wrap(line .. " }", "{ ") end
  return "{\n" .. indent .. "  " .. table.concat(items, ",\n" .. indent .. "  ") .. "\n" .. indent .. "}"
end

---@param value any
---@return string
return function(value)
  if type(value) == "string" then return format.plain(value, true) end
  local metatable = getmetatable(value)
  if type(value) == "table" and type(metatable) == "table" and metatable.__tostring then
    return format.plain(tostring(value), true)
  end
  return type(value) == "table" and value[1] ~= nil and as_grid(value) or nested(value, "", 1)
end
