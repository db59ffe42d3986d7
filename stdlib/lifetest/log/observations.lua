-- The observation log as text. docs/observation-log.md describes the format; every released version must stay readable.
local core = require "lifetest.core"
local distribution = require "lifetest.distribution"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local log_format = {}

local MARK, VERSION = "# lifetest observation log", 1
local COLUMNS = "n,time,event,log_ratio,accept_bound,reject_bound,decision,recorded"
local DECISIONS = { accept = true, reject = true, continue = true }

---@class LogRecord
---@field n integer
---@field time number
---@field log_ratio number
---@field accept_bound number
---@field reject_bound number
---@field decision string
---@field line integer

---@class Log
---@field design string[][] the rows before the columns
---@field records LogRecord[] those that were not undone
---@field undone integer
---@field size integer the bytes that hold whole lines
---@field torn string? what follows them
---@field needs_line_end boolean?

---@param text string the start of a file
---@return boolean
function log_format.is_log(text) return text:gsub("^\xEF\xBB\xBF", ""):gsub('^"', ""):sub(1, #MARK) == MARK end

local function life_row(name, life)
  local row = { "# " .. name, life.family }
  for _, parameter in ipairs(distribution.parameter_names(life)) do
    tables.extend(row, { parameter, format.exact(life[parameter]) })
  end
  return row
end

---@param test SequentialTest
---@return string[][]
function log_format.design(test)
  return {
    life_row("h0", test.h0),
    life_row("h1", test.h1),
    { "# producer_risk", format.exact(test.producer_risk) },
    { "# consumer_risk", format.exact(test.consumer_risk) },
    { "# bounds", test.bounds },
    { "# max_units", tostring(test._given_max_units or "none") },
    { "# time_factor", format.exact(test._time_factor) },
  }
end

---@param design string[][]
---@return string
function log_format.header(design)
  local lines = tables.map(design, function(row) return table.concat(row, ",") end)
  return ("%s,format,%d\n%s\n%s\n"):format(MARK, VERSION, table.concat(lines, "\n"), COLUMNS)
end

---@param step LogRecord
---@param event "failed"|"undo"
---@return string
function log_format.line(step, event)
  return table.concat({
    step.n,
    format.exact(step.time),
    event,
    format.exact(step.log_ratio),
    format.exact(step.accept_bound),
    format.exact(step.reject_bound),
    event == "undo" and "continue" or step.decision,
    core.now(),
  }, ",") .. "\n"
end

-- A spreadsheet that saves the file adds quotes, empty cells and carriage returns.
local function cells_of(line)
  local cells = {}
  for cell in (line .. ","):gmatch("([^,]*),") do
    cells[#cells + 1] = cell:gsub('["\r]', "")
  end
  while cells[#cells] == "" do
    cells[#cells] = nil
  end
  return cells
end

local function number_in(cell)
  return ({ inf = math.huge, ["-inf"] = -math.huge })[cell] or core.read_number(cell or "").with_point
end

local function record_in(cells, line)
  local record = {
    n = math.tointeger(number_in(cells[1]) or 0),
    time = number_in(cells[2]),
    log_ratio = number_in(cells[4]),
    accept_bound = number_in(cells[5]),
    reject_bound = number_in(cells[6]),
    decision = cells[7],
    line = line,
  }
  local is_whole = #cells == 8
    and record.n
    and record.time
    and record.log_ratio
    and record.accept_bound
    and record.reject_bound
  return is_whole and record.time > 0 and record.time < math.huge and DECISIONS[record.decision] and record or nil
end

-- Gives what is wrong with the line, if anything.
local function add_event(log, cells, line)
  local record, last = record_in(cells, line), log.records[#log.records]
  if record and cells[3] == "failed" and record.n == #log.records + 1 and (not last or last.decision == "continue") then
    log.records[record.n] = record
  elseif record and cells[3] == "undo" and last and record.n == last.n then
    log.records[record.n], log.undone = nil, log.undone + 1
  else
    return format.fill("line %s is damaged or out of order. Restore it from a copy, or correct it by hand", line)
  end
end

---@param text string
---@return Log? log without a design if the header itself is torn
---@return string? fault
function log_format.parse(text)
  local log, line, has_columns = { design = {}, records = {}, undone = 0, size = 0 }, 0, false
  while log.size < #text do
    local stop = text:find("\n", log.size + 1, true)
    local content = text:sub(log.size + 1, (stop or 0) - 1)
    -- The time stamp comes last and ends in Z, so a line that has it is whole even without its line end.
    if not stop and not (has_columns and content:find(":%d%dZ\r?$")) then
      log.torn = content
      break
    end
    local cells = cells_of(content)
    line, log.size, log.needs_line_end = line + 1, stop or #text, not stop
    if line == 1 and cells[3] ~= tostring(VERSION) then
      if not cells[3] then return nil, "its first line is damaged, as when a spreadsheet saves it with semicolons" end
      return nil,
        format.fill("it has format %s, and this release reads format %s. Use a later release", cells[3], VERSION)
    elseif has_columns and cells[1] then
      local fault = add_event(log, cells, line)
      if fault then return nil, fault end
    elseif table.concat(cells, ",") == COLUMNS then
      has_columns = true
    elseif line > 1 and cells[1] then
      if cells[1]:sub(1, 1) ~= "#" then return nil, format.fill("line %s of its header is damaged", line) end
      table.insert(log.design, cells)
    end
  end
  if not has_columns then log.design = nil end
  return log
end

--- The first row in which two designs differ. A fitted life may differ in its last digits between machines.
---@param stored string[][]
---@param wanted string[][]
---@return string? stored
---@return string? wanted
function log_format.difference(stored, wanted)
  for i, row in ipairs(wanted) do
    local other = stored[i] or {}
    for j = 1, math.max(#row, #other) do
      local one, two = number_in(row[j]), number_in(other[j])
      if row[j] ~= other[j] and not (one and two and math.abs(one - two) <= 1e-6 * math.abs(one)) then
        return table.concat(other, " "):sub(3), table.concat(row, " "):sub(3)
      end
    end
  end
  return nil
end

---@param path string
---@param log Log
---@return string
function log_format.torn_warning(path, log)
  return format.fill(
    'The last line of %s was cut short, and is no observation: "%s". If that unit failed, observe it again.',
    path,
    format.plain(log.torn:gsub("\0", ""):sub(1, 200))
  )
end

return log_format
