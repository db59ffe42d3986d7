-- Small helpers on plain tables.
local tables = {}

--- A new table with the fields of each argument, the later winning.
---@param ... table?
---@return table
function tables.merge(...)
  local merged = {}
  for i = 1, select("#", ...) do
    for key, value in pairs(select(i, ...) or {}) do
      merged[key] = value
    end
  end
  return merged
end

---@generic T
---@param list T[]
---@param more T[]
---@return T[] list
function tables.extend(list, more) return table.move(more, 1, #more, #list + 1, list) end

---@generic T, U
---@param list T[]
---@param convert fun(item: T, index: integer): U? a nil is left out
---@return U[]
function tables.map(list, convert)
  local converted = {}
  for index, item in ipairs(list) do
    converted[#converted + 1] = convert(item, index)
  end
  return converted
end

---@generic T
---@param list T[]
---@param wanted T
---@return integer?
function tables.index_of(list, wanted)
  for index, item in ipairs(list) do
    if item == wanted then return index end
  end
  return nil
end

--- Sorts in place by a number, keeping the order of equals.
---@generic T
---@param list T[]
---@param key fun(item: T): number
---@return T[] list
function tables.sort_by(list, key)
  local keyed = tables.map(list, function(item, index) return { key(item), index, item } end)
  table.sort(keyed, function(one, other) return one[1] < other[1] or one[1] == other[1] and one[2] < other[2] end)
  for index, entry in ipairs(keyed) do
    list[index] = entry[3]
  end
  return list
end

return tables
