-- Turns the dates in a file of repairs into ages: the days since each system was put into service.
local core = require "lifetest.core"
local dates = require "lifetest.read.dates"
local doubts = require "lifetest.read.doubts"
local errors = require "lifetest.base.errors"
local problems = require "lifetest.read.problems"
local tables = require "lifetest.base.tables"

local dated = {}

--- Settles the order of day and month, and the dates that options give.
---@param file DataFile
function dated.settle(file)
  local layout, options = file.layout, file.options
  if not layout.is_dated then
    if layout.started or options.started or options.as_of or options.dates then
      problems.raise(file, nil, layout.time, "it holds no dates, so started, as_of and dates have no meaning")
    end
    return
  end
  if options.between then problems.raise(file, nil, layout.time, "it holds dates, and not times between repairs") end
  if options.as_of and options.ends then problems.raise(file, nil, nil, "give as_of or ends, but not both") end
  if not (layout.started or options.started) then
    local reading = doubts.reading({ started = doubts.UNKNOWN }, "all systems started on a date that you give")
    local question = "The repairs have dates, but the file does not say when each system was put into service. If the "
      .. "systems started on different dates, add a column of those."
    doubts.ask(file, "date_of_start", { reading }, question)
    doubts.settle(file)
  end
  layout.dates = options.dates or dates.order_of(file, { file.survey[layout.time], file.survey[layout.started] })
  layout.start_day = not layout.started and dates.day_of(file, "started") or nil
  layout.as_of = options.as_of and dates.day_of(file, "as_of")
end

-- The day in each row of a column, and false where the cell is empty.
local function days_in(file, column, numbers)
  local days = {}
  for row, cell in ipairs(problems.unless_fault(file, file.sheet:column(file.cursor, { column = column }))) do
    local date = core.read_date(cell)
    days[row] = date and date[file.layout.dates] or false
    if not days[row] and cell ~= "" then
      local name = date and "other_date_order" or "not_a_date"
      problems.unless_fault(file, nil, { name = name, row = numbers[row], column = column, text = cell })
    end
  end
  return days
end

-- A system's date of start may stand in all of its rows, or in only some.
local function starts_of(file, names, numbers)
  local column, starts = file.layout.started, {}
  local days = column and days_in(file, column, numbers) or {}
  for row, name in ipairs(names) do
    local day = days[row] or file.layout.start_day
    if day and (starts[name] or day) ~= day then
      local template = "the system %s has two dates of start, %s and %s"
      local one, other = core.write_date(starts[name]), core.write_date(day)
      problems.raise(file, numbers[row], column, template, errors.show(name), one, other)
    end
    starts[name] = starts[name] or day
  end
  return starts
end

local function ask_as_of(file)
  local latest = core.write_date(math.ceil(file.survey[file.layout.time].latest[file.layout.dates]))
  doubts.ask(file, "as_of", {
    doubts.reading({ as_of = doubts.UNKNOWN }, "they were watched until a date that you give"),
    doubts.reading({ as_of = latest }, "the record ends with its latest date, %s", latest),
    doubts.reading({ stopped_at_repair = true }, "each was stopped at its last repair"),
  }, "The rows are the repairs of systems, but the file does not say until when the systems were watched.")
  doubts.settle(file)
end

-- Each system that no row ends was watched until as_of.
local function add_ends(file, rows, starts)
  local has_end, options = {}, file.options
  for row in pairs(rows.is_end) do
    has_end[rows.names[row]] = true
  end
  for row, name in ipairs(tables.extend({}, rows.names)) do
    if not (has_end[name] or options.as_of or options.ends or options.stopped_at_repair) then ask_as_of(file) end
    if not has_end[name] and options.as_of then
      local added = #rows.names + 1
      has_end[name], rows.is_end[added] = true, true
      rows.names[added], rows.ages[added] = name, file.layout.as_of - starts[name]
      if rows.groups then rows.groups[added] = rows.groups[row] end
    end
  end
end

--- Gives the rows their ages. A row with no date is no repair, and says that its system was watched until as_of.
---@param file DataFile
---@param rows RepairRows
---@param numbers integer[] the number that each row has in the file
function dated.set_ages(file, rows, numbers)
  local layout = file.layout
  local starts = starts_of(file, rows.names, numbers)
  for row, day in ipairs(days_in(file, layout.time, numbers)) do
    local function refuse(...) problems.raise(file, numbers[row], layout.time, ...) end
    local name = rows.names[row]
    if not day then
      local is_repair = layout.event and not rows.is_end[row] or rows.counts and rows.counts[row] > 0
      if is_repair or rows.costs and rows.costs[row] > 0 then refuse "the repair has no date" end
      if not layout.as_of then ask_as_of(file) end
      day, rows.is_end[row] = layout.as_of, true
    end
    if not starts[name] then refuse("the system %s has no date of start", errors.show(name)) end
    if day > (layout.as_of or day) then refuse("%s is after as_of", core.write_date(day)) end
    if day < starts[name] then
      refuse("%s is before the system's start, on %s", core.write_date(day), core.write_date(starts[name]))
    end
    rows.ages[row] = day - starts[name]
  end
  add_ends(file, rows, starts)
end

return dated
