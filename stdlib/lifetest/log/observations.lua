-- The log of a sequential test of complete lives. A test of two lives has format 1. A test of sets of lives has
-- format 2, which has the same rows and a longer header.
local calibration = require "lifetest.log.calibration"
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"
local text = require "lifetest.log.text"

local log_format = {}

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

--- The `#` rows that say which test it is.
---@param test SequentialTest
---@return string[][]
function log_format.design(test)
  local h0 = test.h0 --[[@as Hypothesis]]
  local h1 = test.h1 --[[@as Hypothesis]]
  return tables.extend(tables.extend(calibration.hypothesis_rows("h0", h0), calibration.hypothesis_rows("h1", h1)), {
    { "# producer_risk", format.exact(test.producer_risk) },
    { "# consumer_risk", format.exact(test.consumer_risk) },
    { "# bounds", test.bounds },
    { "# max_units", tostring(test._given_max_units or "none") },
    { "# time_factor", format.exact(test._time_factor) },
  })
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

local function record_in(cells, line)
  local record = {
    n = math.tointeger(text.number_in(cells[1]) or 0),
    time = text.number_in(cells[2]),
    log_ratio = text.number_in(cells[4]),
    accept_bound = text.number_in(cells[5]),
    reject_bound = text.number_in(cells[6]),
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

local function add_row(log, cells, line)
  local record, last = record_in(cells, line), log.records[#log.records]
  if record and cells[3] == "failed" and record.n == #log.records + 1 and (not last or last.decision == "continue") then
    log.records[record.n] = record
  elseif record and cells[3] == "undo" and last and record.n == last.n then
    log.records[record.n], log.undone = nil, log.undone + 1
  else
    return false
  end
  return true
end

---@param has_sets boolean
---@return LogLayout
function log_format.layout(has_sets) return { version = has_sets and 2 or 1, columns = COLUMNS, add = add_row } end

---@param path string
---@param torn string
---@return string
function log_format.torn_warning(path, torn)
  return format.fill(
    'The last line of %s was cut short, and is no observation: "%s". If that unit failed, observe it again.',
    path,
    text.quote_torn(torn)
  )
end

return log_format
