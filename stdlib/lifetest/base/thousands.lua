-- Detects numbers that were typed with thousands separators. Lua reads { 1,200, 2,450 } as four numbers, where the user
-- most likely meant two.
local format = require "lifetest.base.format"

local thousands = {}

local LONGEST_TYPED_LIST = 2000
-- The joined numbers are believable as the lives of one sample only if they lie within this factor of each other.
local USUAL_SPREAD = 40

local function is_within(value, least, most)
  return math.type(value) == "integer" and value >= least and value <= most
end

--- Returns the text of a warning if the list looks like that, and nil otherwise.
---@param list any[]
---@param count integer
---@return string?
function thousands.doubt(list, count)
  if count > LONGEST_TYPED_LIST or math.type(list[1]) ~= "integer" then return nil end
  local at, joined, least, most, example = 1, 0, math.huge, 0, nil
  while at <= count do
    local value, from = list[at], at
    if type(value) ~= "number" then return nil end
    -- A group after a comma reads as a three-digit number, unless it has leading zeros, as 000 does. Groups are joined
    -- only to a first number below 100.
    while
      is_within(list[from], 1, 99)
      and at - from < 2
      and is_within(list[at + 1], 0, 999)
      and (list[at + 1] >= 100 and at == from or list[at + 1] == 0)
    do
      value, at = 1000 * value + list[at + 1], at + 1
    end
    if at > from then
      joined, example =
        joined + at - from + 1,
        example or format.fill("%s and %s, where %s was meant", list[from], list[from + 1], value)
    end
    least, most, at = math.min(least, value), math.max(most, value), at + 1
  end
  if
    joined < 0.6 * count
    or most > USUAL_SPREAD * least
    or count < 4 and (list[1] > 9 or count == 2 and list[2] == 0)
  then
    return nil
  end
  return "may have commas between thousands: it is read as " .. example .. ". Write numbers without them"
end

return thousands
