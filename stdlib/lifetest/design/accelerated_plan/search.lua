-- The least value of a function of one variable: the best of an even grid, refined by golden sections.
local SECTION, REFINEMENTS = (math.sqrt(5) - 1) / 2, 16

--- Gives the argument at which the function is least, and its value there.
---@param value_at fun(x: number): number infinite where there is none
---@param from number
---@param to number
---@param cells integer
---@return number, number
return function(value_at, from, to, cells)
  local best, least, width = from, math.huge, (to - from) / cells
  local function try(x)
    local value = value_at(x)
    if value < least then
      best, least = x, value
    end
    return value
  end
  for i = 0, cells do
    try(from + i * width)
  end
  local low, high = math.max(from, best - width), math.min(to, best + width)
  local left, right = high - SECTION * (high - low), low + SECTION * (high - low)
  local at_left, at_right = try(left), try(right)
  for _ = 1, REFINEMENTS do
    if at_left < at_right then
      high, right, at_right, left = right, left, at_left, right - SECTION * (right - low)
      at_left = try(left)
    else
      low, left, at_left, right = left, right, at_right, left + SECTION * (high - left)
      at_right = try(right)
    end
  end
  return best, least
end
