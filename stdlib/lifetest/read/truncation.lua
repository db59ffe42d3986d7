-- Notices truncated data. Left truncation is late entry, which can be fitted. Right truncation cannot.
local candidates = require "lifetest.read.candidates"
local doubts = require "lifetest.read.doubts"
local evidence = require "lifetest.read.evidence"
local format = require "lifetest.base.format"
local problems = require "lifetest.read.problems"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"

local truncation = {}

local function has_value(column, word)
  return tables.map(column.values, function(value) return vocabulary.fold(value.text):find(word) end)[1] ~= nil
end

-- With no telling title, right truncation shows as "Right" in every row beside a limit that no time exceeds.
local function untitled_marker(file, time)
  local status = file.survey[file.layout.status]
  if not (time and status) or file.options.status or #status.values > 1 or not has_value(status, "^right$") then
    return nil
  end
  if file.strengths.status > candidates.LIKELY or #time.values < 3 then return nil end
  for _, column in ipairs(file.survey) do
    local is_limit = not column.role and column.numbers == file.survey.rows and evidence.lies_below(file, time, column)
    if is_limit and candidates.strength("stress", column, file.survey) == 0 then return status end
  end
end

local function right_marker(file, titled, time)
  local says_left = tables.map(titled, function(column) return has_value(column, "^l") or nil end)[1]
  for _, column in ipairs(titled) do
    local is_limit = time and not says_left and column.numbers > 0 and evidence.lies_below(file, time, column)
    local says_right = column.numbers > 0 and column.name:find("right") or has_value(column, "^right")
    if says_right or is_limit then return column end
  end
  return untitled_marker(file, time)
end

--- Refuses right truncation, and asks about any other unused column whose title speaks of truncation.
---@param file DataFile
function truncation.check(file)
  local titled = tables.map(candidates.ranked("truncation", file.survey, 0), function(each) return each.column end)
  titled = tables.map(titled, function(column) return column.filled > 0 and column or nil end)
  local marker = right_marker(file, titled, file.survey[file.layout.time or file.layout.upper])
  if marker then
    file.layout.status = file.layout.status ~= marker.index and file.layout.status or nil
    problems.refuse(
      file,
      "right_truncation",
      nil,
      marker.index,
      "this marks right truncation, which is not censoring: only units that failed before a limit are in the file, and "
        .. "the number of the others is unknown. Such data cannot be fitted here. If you know how many units were "
        .. "still running at the limit, replace the columns of truncation by a row for those survivors"
    )
  end
  if not titled[1] then return end
  local names, readings = {}, {}
  for i, column in ipairs(titled) do
    names[i], column.is_doubted = problems.column(file, column.index), true
    local others = tables.map(titled, function(other) return other ~= column and other or nil end)
    if column.numbers > 0 and not (file.layout.entry or candidates.holds_statuses(column)) then
      local changes = { entry = column, ignore = others[1] and others }
      table.insert(readings, doubts.reading(changes, "%s is the age at which each unit was first watched", names[i]))
    end
  end
  local question = "The title of %s speaks of truncation, which is not censoring."
  if file.layout.entry then
    local taken = doubts.reading({ ignore = titled }, "the entry ages say all about it")
    doubts.mention(file, "truncation", { taken }, question, format.list(names))
  else
    table.insert(readings, doubts.reading({ entry = doubts.UNKNOWN }, "a column that you name holds the ages at entry"))
    table.insert(readings, doubts.reading({ ignore = titled }, "every unit was watched from new, and none is missing"))
    doubts.ask(file, "truncation", readings, question, format.list(names))
  end
end

return truncation
