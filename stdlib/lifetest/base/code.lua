-- Values written as Lua, or as words of a shell, for the user to paste.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local registry = require "lifetest.base.registry"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local code = {}

--- Stands for a value that must not be guessed, since the guess would be pasted.
code.UNKNOWN = {}

---@param value any a string, number, boolean, one of the language's functions, or a table of those
---@return string
function code.lua(value)
  if value == code.UNKNOWN then return "..." end
  if type(value) == "string" then return format.quoted(value) end
  if type(value) ~= "table" then
    return subjects.name_of[value] or type(value) == "number" and format.exact(value) or tostring(value)
  end
  if types.class_of(value) == "temperature" then
    return ("%s(%s)"):format(value.unit, format.exact(value[value.unit]))
  end
  local items = tables.map(format.sorted_keys(value), function(key)
    local name = type(key) == "string"
      and (key:find("^[A-Za-z_][A-Za-z0-9_]*$") and key or "[" .. format.quoted(key) .. "]")
    return (name and name .. " = " or "") .. code.lua(value[key])
  end)
  return items[1] and "{ " .. table.concat(items, ", ") .. " }" or "{}"
end

-- cmd.exe knows only double quotes, and PowerShell takes a bare comma for a list. Within the quotes a quote is doubled,
-- and so are the backslashes that come just before one.
local function windows_word(text)
  if text:find("^[A-Za-z0-9_=./\\:+-]+$") then return text end
  return '"' .. text:gsub('(\\*)"', '%1%1""'):gsub("\\+$", "%0%0") .. '"'
end

--- Text as one word of this system's shell.
---@param text string
---@return string
function code.word(text)
  if core.is_windows then return windows_word(text) end
  return text:find("^[A-Za-z0-9_=,./:+-]+$") and text or "'" .. text:gsub("'", "'\\''") .. "'"
end

--- Options as the program's flags. A list has commas between its items.
---@param options table<string, any>
---@return string
function code.flags(options)
  return table.concat(
    tables.map(format.sorted_keys(options), function(name)
      local value = options[name]
      local items = tables.map(
        type(value) == "table" and value[1] and value or { value },
        function(item) return type(item) == "string" and item or code.lua(item) end
      )
      return "--set " .. code.word(name .. "=" .. table.concat(items, ","))
    end),
    " "
  )
end

--- Returns the text by which the user would set an option: a Lua field, or a command-line flag if there is no script.
---@param name string
---@param value any
---@return string
function code.setting(name, value)
  return registry.has_no_script and code.flags { [name] = value } or name .. " = " .. code.lua(value)
end

--- Returns the text by which the user would fix a parameter of a fit, in the same two forms.
---@param parameter string
---@return string
function code.holding(parameter)
  local held = { [parameter] = code.UNKNOWN }
  return registry.has_no_script and code.flags(held) or code.setting("fixed", held)
end

return code
