-- The log of a test run: format 3, with one row for each event.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local text = require "lifetest.log.text"

local events = {}

local COLUMNS = { "n", "event", "unit", "time", "to", "group", "mode", "log_ratio", "decision", "recorded" }
local DECISIONS = { accept = true, reject = true, continue = true }
-- Whether each event has a unit, and a time.
local NEEDS = {
  start = { true, false },
  advance = { false, true },
  running = { true, true },
  failed = { true, true },
  withdraw = { true, true },
}

-- An apostrophe keeps a spreadsheet from running text that starts like a formula.
local function text_cell(value)
  if value == nil then return "" end
  local cell = (type(value) == "number" and format.exact(value) or value):gsub("^ *[=+@'-]", "'%0")
  return cell:find('[,;" ]') and '"' .. cell:gsub('"', '""') .. '"' or cell
end

local function text_in(cell) return cell ~= "" and (cell:gsub("^'", "")) or nil end

local function number_cell(value) return value and format.exact(value) or "" end

---@param n integer the event's number, or for an undo that of the event which it takes back
---@param event Event
---@param standing Standing after it
---@param decision string
---@return string
function events.line(n, event, standing, decision)
  return table.concat({
    n,
    event.event,
    text_cell(event.unit),
    number_cell(event.time),
    number_cell(event.to),
    text_cell(event.group),
    text_cell(event.mode),
    number_cell(standing.log_ratio),
    decision,
    core.now(),
  }, ",") .. "\n"
end

local function time_in(cell)
  local time = cell ~= "" and text.number_in(cell)
  return time and time >= 0 and time < math.huge and time or nil
end

local function add_row(log, cells, line)
  local n, needs = math.tointeger(text.number_in(cells[1]) or 0), NEEDS[cells[2]]
  if #cells ~= #COLUMNS or not DECISIONS[cells[9]] then return false end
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
  }
  local is_whole = needs
    and needs[1] == (event.unit ~= nil)
    and needs[2] == (event.time ~= nil)
    and (cells[5] == "" or event.event == "failed" and event.to and event.to > event.time)
  if not is_whole or n ~= #log.records + 1 then return false end
  log.records[n] =
    { event = event, line = line, log_ratio = cells[8] ~= "" and text.number_in(cells[8]) or nil, decision = cells[9] }
  return true
end

---@type LogLayout
events.LAYOUT = { version = 3, columns = table.concat(COLUMNS, ","), add = add_row }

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
