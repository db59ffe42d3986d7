-- The reader of life data, for attempts.lua. It tells an observation log, a Nevada chart and a table of lives apart.
local account = require "lifetest.read.account"
local chosen = require "lifetest.read.chosen"
local data = require "lifetest.data"
local doubts = require "lifetest.read.doubts"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local log_format = require "lifetest.log.observations"
local log_text = require "lifetest.log.text"
local problems = require "lifetest.read.problems"
local read_table = require "lifetest.read.table"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"
local warnings = require "lifetest.base.warnings"

local entries = lazy.module "lifetest.log.entries"
local log_events = lazy.module "lifetest.log.events"
local nevada = lazy.module "lifetest.read.nevada"
local sense = lazy.module "lifetest.read.sense"

---@class LivesReader: Reader
local lives = { roles = tables.extend(tables.extend({}, chosen.ROLES), { "ignored" }) }

-- Each row of an edited log may be sound while the rows contradict each other, as when a unit fails that never started.
local function life_data_of_run(file, log)
  local events = tables.map(log.records, function(record) return record.event end)
  local is_played, outcome = pcall(entries.life_data_of, events)
  if is_played then return outcome end
  if not errors.code_of(outcome) then error(outcome, 0) end
  local text = "the events in this observation log contradict each other, so it was edited. Restore it from a copy"
  return problems.refuse(file, "log_damaged", nil, nil, text)
end

local function read_log(file)
  local layouts = { log_format.layout(false), log_format.layout(true), log_events.LAYOUT }
  local log, fault = log_text.parse(file.sheet:text(math.maxinteger), layouts)
  log = log or problems.refuse(file, "log_damaged", nil, nil, "in this observation log, %s", fault)
  local is_run = log.version == log_events.LAYOUT.version
  if log.torn then
    warnings.add(file.warnings, "log_torn", (is_run and log_events or log_format).torn_warning(file.label, log.torn))
  end
  if #log.records == 0 then problems.raise(file, nil, nil, "the observation log holds no observation") end
  local sample = is_run and life_data_of_run(file, log)
    or data.life_data { failures = tables.map(log.records, function(record) return record.time end) }
  return sample,
    { "an observation log", log.undone > 0 and format.count(log.undone, "observation") .. " undone" or nil }
end

local function reader_of(file)
  local options, start = file.options, file.sheet:text(2000)
  if log_text.is_log(start:sub(1, 100)) then return read_log end
  if options.layout == "nevada" then return nevada.read end
  local is_laid_out = options.time or options.lower or options.failures or options.started or options.layout
  if not is_laid_out and vocabulary.has_word(format.lower(start), "shipped") and nevada.is_likely(file) then
    local reading = doubts.reading({ layout = "nevada" }, "each row is a shipment, and each column a period of returns")
    doubts.ask(file, "nevada_chart", { reading }, "It looks like a Nevada chart, of shipments and their returns.")
    doubts.settle(file)
  end
  return read_table
end

--- Refuses options that do not go together, whatever the file holds.
---@param who string
---@param options Fields
function lives.check_options(who, options)
  if options.layout == "inspected" then
    schema.need(who, options, { "failures", "count" }, 'with layout = "inspected"')
  end
  if options.layout ~= "readouts" then
    schema.forbid(who, options, { "units", "cumulative", "remaining" }, 'without layout = "readouts"')
  end
  if options.layout ~= "nevada" then return schema.forbid(who, options, { "periods" }, 'without layout = "nevada"') end
  for name in pairs(options) do
    if not tables.index_of({ "layout", "periods", "sheet" }, name) then
      errors.raise("%s: %s has no meaning for a Nevada chart", who, name)
    end
  end
end

---@param file DataFile
---@return LifeData
function lives.read(file)
  local sample, parts = reader_of(file)(file)
  file.account = parts
  if sample.units == 0 then problems.raise(file, nil, nil, "every count is 0, so it holds no unit") end
  return sample
end

---@param file DataFile
---@return string[]
function lives.account(file) return file.account or file.layout and account.of_columns(file) or {} end

---@param sample LifeData
---@param file DataFile
---@return string
function lives.yields(sample, file)
  local ages = format.say(", times up to %s", sample._summary.last)
  if file.layout and file.layout.is_status_open then return format.count(sample.units, "unit") .. ages end
  return format.fill(
    "%s, %s%s%s%s",
    format.count(sample.failed, "failure"),
    format.count(sample.suspended, "survivor"),
    sample.in_intervals > 0 and ", " .. format.count(sample.in_intervals, "failure") .. " within intervals" or "",
    ages,
    sense.failures_tied_last(sample) and ", with failures tied at the longest" or ""
  )
end

return lives
