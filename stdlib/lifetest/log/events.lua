-- The log of a test run, which has one row for each event. New logs have format 4. A log of format 3 has no column
-- `note` and no event `found`, and it keeps its format when rows are added to it.
local format = require "lifetest.base.format"
local text = require "lifetest.log.text"

local events = {}

local COLUMNS = {
  [3] = "n,event,unit,time,to,group,mode,log_ratio,decision,recorded",
  [4] = "n,event,unit,time,to,group,mode,note,log_ratio,decision,recorded",
}
local NOTE_COLUMN, NO_AGE = 8, "no age given"
local DECISIONS = { accept = true, reject = true, continue = true }
-- Whether each event has a unit, and a time.
local NEEDS = {
  start = { true, false },
  advance = { false, true },
  running = { true, true },
  failed = { true, true },
  found = { true, true },
  withdraw = { true, true },
}
local CAN_HAVE_TWO_AGES = { failed = true, found = true }

-- An apostrophe keeps a spreadsheet from running text that starts like a formula.
local function text_cell(value)
  if value == nil then return "" end
  local cell = (type(value) == "number" and format.exact(value) or value):gsub("^ *[=+@'-]", "'%0")
  return cell:find('[,;" ]') and '"' .. cell:gsub('"', '""') .. '"' or cell
end

local function text_in(cell) return cell ~= "" and (cell:gsub("^'", "")) or nil end

local function number_cell(value) return value and format.exact(value) or "" end

--- One row of the log, with its line end.
---@param version integer the log's format
---@param n integer the event's number, or for an undo that of the event which it takes back
---@param event Event
---@param standing { log_ratio: number?, decision: string } where the test stands after the event
---@return string
function events.line(version, n, event, standing)
  local cells = {
    n,
    version == 3 and event.event == "found" and "failed" or event.event,
    text_cell(event.unit),
    number_cell(event.time),
    number_cell(event.to),
    text_cell(event.group),
    text_cell(event.mode),
    number_cell(standing.log_ratio),
    standing.decision,
    event.recorded,
  }
  if version > 3 then table.insert(cells, NOTE_COLUMN, event.has_no_age and NO_AGE or "") end
  return table.concat(cells, ",") .. "\n"
end

local function time_in(cell)
  local time = cell ~= "" and text.number_in(cell)
  return time and time >= 0 and time < math.huge and time or nil
end

local function add_row(log, cells, line)
  local n, needs = math.tointeger(text.number_in(cells[1]) or 0) or 0, NEEDS[cells[2]]
  local note = log.format > 3 and #cells > NOTE_COLUMN and table.remove(cells, NOTE_COLUMN)
  if #cells ~= 10 or not DECISIONS[cells[9]] then return false end
  if cells[2] == "undo" and n == #log.records and n > 0 then
    log.records[n], log.undone = nil, log.undone + 1
    return true
  end
  local event = {
    event = cells[2],
    unit = text_in(cells[3]),
    time = time_in(cells[4]),
    to = time_in(cells[5]),
    group = text_in(cells[6]),
    mode = text_in(cells[7]),
    has_no_age = note == NO_AGE or nil,
    recorded = cells[10],
  }
  local is_whole = needs
    and needs[1] == (event.unit ~= nil)
    and needs[2] == (event.time ~= nil)
    and (cells[5] == "" and cells[2] ~= "found" or CAN_HAVE_TWO_AGES[cells[2]] and event.to and event.to > event.time)
  if not is_whole or n ~= #log.records + 1 then return false end
  log.records[n] =
    { event = event, line = line, log_ratio = cells[8] ~= "" and text.number_in(cells[8]) or nil, decision = cells[9] }
  return true
end

---@type LogLayout
events.LAYOUT = {
  version = 4,
  columns = COLUMNS[4],
  add = add_row,
  earlier = { version = 3, columns = COLUMNS[3], add = add_row },
}

--- The warning that a log ends in a part of a row.
---@param path string
---@param torn string
---@return string
function events.torn_warning(path, torn)
  return format.fill(
    'The last line of %s was cut short, and is no event: "%s". If it happened, record it again.',
    path,
    text.quote_torn(torn)
  )
end

return events
