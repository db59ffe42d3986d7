-- Lists of warnings. Scripts see a list of texts. Each text also has a code, which names its kind and stays the same
-- when the text is reworded. The codes are kept beside the list, so a list must be changed only by these functions.
local tables = require "lifetest.base.tables"

local warnings = {}

---@type table<string[], table<string, string>> for each list, the code of each of its texts
local codes_by_list = setmetatable({}, { __mode = "k" })

-- The code of a text that a script itself put into a list.
local NO_CODE = "other"

--- Adds a warning, unless the list already has that text.
---@param list string[]
---@param code string
---@param text string
---@return string[] list
function warnings.add(list, code, text)
  local codes = codes_by_list[list] or {}
  if not tables.index_of(list, text) then list[#list + 1] = text end
  codes[text], codes_by_list[list] = code, codes
  return list
end

--- The code of one of the list's texts.
---@param list string[]
---@param text string
---@return string
function warnings.code(list, text)
  local codes = codes_by_list[list]
  return codes and codes[text] or NO_CODE
end

--- The codes of all the list's texts, in their order.
---@param list string[]
---@return string[]
function warnings.codes(list)
  local codes = {}
  for i, text in ipairs(list) do
    codes[i] = warnings.code(list, text)
  end
  return codes
end

--- The first text that has a code, or nil if there is none.
---@param list string[]
---@param code string
---@return string?
function warnings.find(list, code)
  for _, text in ipairs(list) do
    if warnings.code(list, text) == code then return text end
  end
  return nil
end

--- Adds the warnings of another list.
---@param list string[]
---@param source string[]
---@param except string? the code of warnings to leave out
---@return string[] list
function warnings.copy(list, source, except)
  for _, text in ipairs(source) do
    local code = warnings.code(source, text)
    if code ~= except then warnings.add(list, code, text) end
  end
  return list
end

--- Removes every warning that has a code.
---@param list string[]
---@param code string
function warnings.remove(list, code)
  for i = #list, 1, -1 do
    if warnings.code(list, list[i]) == code then codes_by_list[list][table.remove(list, i)] = nil end
  end
end

return warnings
