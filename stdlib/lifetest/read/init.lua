-- Reads life data from a file. docs/data-files.md has the rules.
local columns = require "lifetest.read.columns"
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.read.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local header = require "lifetest.read.header"
local lazy = require "lifetest.base.lazy"
local list_unused = require "lifetest.read.unused"
local log_format = require "lifetest.log.observations"
local log_text = require "lifetest.log.text"
local paths = require "lifetest.base.paths"
local problems = require "lifetest.read.problems"
local registry = require "lifetest.base.registry"
local schema = require "lifetest.base.schema"
local summaries = require "lifetest.read.summaries"
local tables = require "lifetest.base.tables"
local values = require "lifetest.read.values"
local vocabulary = require "lifetest.read.vocabulary"

local entries = lazy.module "lifetest.test_run.entries"
local log_events = lazy.module "lifetest.log.events"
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

-- Times on one line, which no table could be mistaken for unless it had one row and no header.
local function read_one_line(file, row)
  local add, finish = data.collector()
  for _, cell in ipairs(row) do
    local number = core.read_number(cell)
    local time = file.options.decimal == "," and number.with_comma or file.options.decimal ~= "," and number.with_point
    if not time or time <= 0 or not file.options.decimal and cell:find(",") then return nil end
    add(time, number.has_plus and math.huge or time, 1)
  end
  problems.warn(file, "its one line was read as a list of %s times.", #row)
  return finish(), { "a list on one line" }
end

local function check_shape(file, heading, survey)
  if survey.first_long then
    problems.raise(
      file,
      survey.first_long,
      nil,
      "the row has more cells than the %s that the %s has.%s",
      #survey,
      file.titles and "header" or "first row",
      heading.delimiter == "," and " A number with a comma in it needs quotes" or ""
    )
  end
  if survey.first_short and header.is_spaces(heading.delimiter) then
    problems.raise(
      file,
      survey.first_short,
      nil,
      "the row has fewer cells than there are columns, and spaces do not show which is empty. Save the file as CSV"
    )
  end
  if survey.first_multiline then
    problems.warn(
      file,
      "a quoted cell in row %s runs over several lines, which were read as one row.",
      survey.first_multiline
    )
  end
end

local function describe(file, heading, survey, layout, unused, empty_rows)
  local parts = {}
  for _, role in ipairs(columns.ROLES) do
    if layout[role] then parts[#parts + 1] = format.fill("%s from %s", role, problems.column(file, layout[role])) end
    if role == "status" and layout.status then
      local meanings = tables.map(
        survey[layout.status].values,
        function(value) return vocabulary.text(value.text) .. " = " .. layout.words[value.text] end
      )
      meanings[#meanings + 1] = layout.words[""] and "empty = suspended"
      parts[#parts] = parts[#parts] .. " with " .. table.concat(meanings, ", ")
    end
  end
  if layout.time and not (layout.status or layout.failures or layout.suspensions) then
    parts[#parts + 1] = "no status, so each time without a + is a failure"
  end
  for _, stress in ipairs(layout.stresses) do
    parts[#parts + 1] = format.fill(
      "%s%s from %s",
      stress.name,
      stress.unit and " in " .. stress.unit or "",
      problems.column(file, stress.column)
    )
  end
  parts[#parts + 1] = layout.decimal_comma and "decimal commas" or nil
  parts[#parts + 1] = unused[1] and "not used: " .. table.concat(unused, ", ") or nil
  for _, skipped in ipairs {
    { #heading.above, "title row" },
    { heading.comments + survey.comments, "comment" },
    { empty_rows, "zero-count row" },
  } do
    parts[#parts + 1] = skipped[1] > 0 and format.count(skipped[1], skipped[2]) .. " passed over" or nil
  end
  return parts
end

local function read_table(file, is_workbook)
  local heading = header.find(file, is_workbook)
  local first = heading.rows[1] or problems.raise(file, nil, nil, "it holds no data")
  file.titles = heading.titles
  header.check_titles(file, heading)
  if not (file.titles or heading.rows[2] or first.fault or file.options.time or file.options.lower) and #first > 2 then
    local sample, parts = read_one_line(file, first)
    if sample then return sample, parts end
  end
  local width = #(file.titles or {})
  for _, row in ipairs(heading.rows) do
    -- Cells past the header are unnamed columns, unless they could be the decimals of a number that a comma has split.
    if not file.titles or heading.delimiter ~= "," then width = math.max(width, #row) end
  end
  local cursor = { delimiter = heading.delimiter, offset = first.offset, line = first.number - 1 }
  local survey = problems.unless_fault(file, file.sheet:survey(cursor, width))
  check_shape(file, heading, survey)
  local layout = columns.assign(file, survey)
  layout.words = values.status_words(file, survey[layout.status])
  if layout.time and values.marks_failures_only(file, survey[layout.status], layout.words, survey.rows) then
    layout.words[""] = "suspended"
  end
  layout.decimal_comma = values.has_decimal_comma(file, survey, heading.delimiter)
  summaries.check_labels(file, survey)
  local unused = list_unused(file, survey, layout)
  local extracted = problems.unless_fault(file, file.sheet:extract(cursor, survey.rows, layout))
  local sample = data.from_handle(extracted.data, layout.stresses)
  if sample.units == 0 then problems.raise(file, nil, nil, "every count is 0, so it holds no unit") end
  if not (layout.status or layout.count) then summaries.check_times(file, sample) end
  return sample, describe(file, heading, survey, layout, unused, extracted.empty_rows)
end

---@param path string
---@param given lifetest.read_data.fields?
---@return LifeData
local function read_data(path, given)
  path = schema.argument(declared.read_data, path)
  local options = schema.check(declared.read_data, given == nil and {} or given)
  if path == "-" and core.refusal("/dev/stdin") and not registry.owns_process then
    errors.raise("read_data: the sandbox allows no reading of standard input")
  end
  path = path ~= "-" and paths.resolve(path) or nil
  local file = { label = path or "standard input", options = options, warnings = {} }
  local source = problems.unless_fault(file, core.open_sheet(path))
  local sheet <close> = source.sheet
  file.sheet = sheet
  if options.sheet and not source.sheets then
    problems.raise(file, nil, nil, "it is no workbook, so it has no sheet to choose")
  end
  local sheet_name = source.sheets and choose_sheet(file, source.sheets)
  local sample, parts = (log_text.is_log(sheet:text(100)) and read_log or read_table)(file, source.sheets ~= nil)
  sample.warnings = file.warnings
  sample.source = {
    path = path or "standard input",
    sheet = sheet_name,
    encoding = source.encoding,
    bytes = source.bytes,
    checksum = ("%08x"):format(source.checksum),
    reading = table.concat(parts, "; "),
  }
  return sample
end

return { read_data = read_data }
