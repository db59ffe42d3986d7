-- Numbers the periods that label a Nevada chart: months, quarters, dates, or plain numbers.
local core = require "lifetest.core"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"

---@class Period
---@field kind string month, quarter, day, number, or named month, which has no year
---@field at integer on a scale of that kind

local periods = {}

local function month_of(day)
  local year, month, day_of_month = core.write_date(day):match("^(%d+)-(%d+)-(%d+)")
  return {
    kind = "day",
    at = math.floor(day),
    month = 12 * tonumber(year) + tonumber(month),
    day = tonumber(day_of_month),
  }
end

local function day_in(text, order)
  local date = core.read_date(text)
  return date and (date[order] or date.dmy or date.mdy)
end

---@param cell string
---@param order string of a whole date
---@return Period?
local function read(cell, order)
  local text = vocabulary.fold(cell)
  if day_in(text, order) then return month_of(day_in(text, order)) end
  local quarter, year = text:match("q([1-4])"), text:gsub("q[1-4]", ""):match("%d+")
  if quarter then return { kind = "quarter", at = 4 * (tonumber(year or 0) % 100) + tonumber(quarter) } end
  local day = text:find("^[12]%d%d%d[01]%d$") and day_in(text .. "01", order)
    or text:find("^%d%d%d%d[-/. ]") and day_in(text:gsub("[/. ]", "-") .. "-01", order)
    or text:find("^%d%d%-%a+$") and day_in(text:gsub("(%d+)-(%a+)", "01-%2-%1"), "dmy")
    or (text:find("^[^0-9]+%d%d+$") or text:find("^%d%d?[-/.]%d%d%d%d$"))
      and day_in("01-" .. text:gsub("[/. ']+", "-"), "dmy")
  if day then return { kind = "month", at = month_of(day).month } end
  day = not text:find("%d") and day_in("1 " .. text .. " 2000", order)
  if day then return { kind = "named month", at = month_of(day).month % 12 } end
  local number = text:match("^[^0-9]*(%d%d?%d?%d?)[^0-9]*$")
  return number and { kind = "number", at = tonumber(number) }
end

---@param cell string
---@return boolean
function periods.is_period(cell) return read(cell, "dmy") ~= nil end

-- Dates that are all one day of the month, or all near its end, stand for their months.
local function as_months(list)
  for _, period in ipairs(list) do
    if period.kind ~= "day" or math.min(28, period.day) ~= math.min(28, list[1].day) then return nil end
  end
  return tables.map(list, function(period) return { kind = "month", at = period.month } end)
end

--- The periods of some labels, if they are all of one kind. Months and quarters without a year go on into the next.
---@param cells string[]
---@return Period[]?
function periods.of(cells)
  local function in_order(order)
    return tables.map(cells, function(cell) return read(cell, order) end)
  end
  local list = in_order("dmy")
  if #list < #cells then return nil end
  local is_month_first = #tables.map(
    cells,
    function(cell) return not (core.read_date(cell) or { dmy = 0 }).dmy or nil end
  ) > 0
  list = as_months(list) or as_months(in_order("mdy")) or is_month_first and in_order("mdy") or list
  for i, period in ipairs(list) do
    if period.kind ~= list[1].kind then return nil end
    local cycle = period.kind == "named month" and 12 or period.kind == "quarter" and list[1].at <= 4 and 4
    while cycle and i > 1 and period.at <= list[i - 1].at do
      period.at = period.at + cycle
    end
  end
  return list
end

return periods
