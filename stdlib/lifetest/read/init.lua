-- Reads life data from a file. docs/data-files.md has the rules.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.read.fields"
local doubts = require "lifetest.read.doubts"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local log_format = require "lifetest.log.observations"
local log_text = require "lifetest.log.text"
local notes = require "lifetest.base.notes"
local paths = require "lifetest.base.paths"
local problems = require "lifetest.read.problems"
local read_table = require "lifetest.read.table"
local registry = require "lifetest.base.registry"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"

local entries = lazy.module "lifetest.log.entries"
local log_events = lazy.module "lifetest.log.events"
local profiles = lazy.module "lifetest.read.profile"
local nevada = lazy.module "lifetest.read.nevada"
local choose_sheet = lazy.module "lifetest.read.workbook"

local function read_log(file)
  local layouts = { log_format.layout(false), log_format.layout(true), log_events.LAYOUT }
  local log, fault = log_text.parse(file.sheet:text(math.maxinteger), layouts)
  if not log then problems.raise(file, nil, nil, "in this observation log, %s", fault) end
  local is_run = log.version == log_events.LAYOUT.version
  if log.torn then
    table.insert(file.warnings, (is_run and log_events or log_format).torn_warning(file.label, log.torn))
  end
  if #log.records == 0 then problems.raise(file, nil, nil, "the observation log holds no observation") end
  local sample = is_run and entries.life_data_of(tables.map(log.records, function(record) return record.event end))
    or data.life_data { failures = tables.map(log.records, function(record) return record.time end) }
  return sample,
    { "an observation log", log.undone > 0 and format.count(log.undone, "observation") .. " undone" or nil }
end

local function reader_of(file, is_workbook)
  local options, start = file.options, file.sheet:text(2000)
  if log_text.is_log(start:sub(1, 100)) then return read_log end
  if options.layout == "inspected" then
    schema.need("read_data", options, { "failures", "count" }, 'with layout = "inspected"')
  end
  if options.layout == "nevada" then
    for name in pairs(options) do
      if not tables.index_of({ "layout", "periods", "sheet" }, name) then
        errors.raise("read_data: %s has no meaning for a Nevada chart", name)
      end
    end
    return nevada.read
  end
  schema.forbid("read_data", options, { "periods" }, 'without layout = "nevada"')
  local is_laid_out = options.time or options.lower or options.failures or options.started
  if
    not is_laid_out
    and vocabulary.has_word(format.lower(start), "shipped")
    and nevada.is_likely(file, is_workbook)
  then
    doubts.ask(file, { layout = "nevada" }, "it looks like a Nevada chart, of shipments and their returns by period")
    doubts.settle(file)
  end
  return read_table
end

local function open(who, path, given)
  path = schema.argument(declared[who], path)
  local options = schema.check(declared[who], given == nil and {} or given)
  if path == "-" and core.refusal("/dev/stdin") and not registry.owns_process then
    errors.raise("%s: the sandbox allows no reading of standard input", who)
  end
  local file = { who = who, path = path, options = options, warnings = {}, doubts = {}, hints = {}, suggested = {} }
  if type(path) == "table" then
    local rows = 0
    for _, column in ipairs(path) do
      rows = math.max(rows, #column.values)
    end
    file.label, file.path, file.sheet, file.is_held = "the table", nil, core.open_columns(path, rows), true
    return file, { sheet = file.sheet, path = file.label }
  end
  path = path ~= "-" and paths.resolve(path) or nil
  file.label = path or "standard input"
  local source = problems.unless_fault(file, core.open_sheet(path))
  file.sheet, source.path = source.sheet, file.label
  return file, source
end

local function select_sheet(file, source)
  if file.options.sheet and not source.sheets then
    problems.raise(file, nil, nil, "it is no workbook, so it has no sheet to choose")
  end
  return source.sheets and choose_sheet(file, source.sheets)
end

---@param path string
---@param given lifetest.read_profile.fields
---@return Fields
local function read_profile(path, given)
  local file, source = open("read_profile", path, given)
  local _ <close> = source.sheet
  select_sheet(file, source)
  local steps = profiles(file, source.sheets ~= nil)
  for _, warning in ipairs(file.warnings) do
    notes.show(warning)
  end
  return steps
end

---@param path string
---@param given lifetest.read_data.fields?
---@return LifeData
local function read_data(path, given)
  local file, source = open("read_data", path, given)
  local _ <close> = source.sheet
  local sheet_name = select_sheet(file, source)
  local has_cells = source.sheets ~= nil or file.is_held
  local sample, parts = reader_of(file, has_cells)(file, has_cells)
  if sample.units == 0 then problems.raise(file, nil, nil, "every count is 0, so it holds no unit") end
  sample.warnings, sample._hints, sample._suggested = file.warnings, file.hints[1] and file.hints, file.suggested
  sample.source = {
    path = source.path,
    sheet = sheet_name,
    time_unit = file.time_unit,
    encoding = source.encoding,
    bytes = source.bytes,
    checksum = source.checksum and ("%08x"):format(source.checksum),
    reading = table.concat(parts, "; "),
  }
  return sample
end

return { read_data = read_data, read_profile = read_profile }
