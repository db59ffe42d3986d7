-- A column that is not used must not be one that would change the result.
local candidates = require "lifetest.read.candidates"
local code = require "lifetest.base.code"
local doubts = require "lifetest.read.doubts"
local problems = require "lifetest.read.problems"
local registry = require "lifetest.base.registry"
local vocabulary = require "lifetest.read.vocabulary"

local POSSIBLE = candidates.POSSIBLE

-- The roles that the file has, or that its options say it has not.
local function settled_roles(file)
  local layout, options = file.layout, file.options
  local is_paired = (layout.failures or layout.suspensions) and not layout.time
  return {
    status = layout.status
      or layout.upper
      or layout.mode
      or layout.ended and (layout.time or file.survey[layout.ended].name:find("fail"))
      or layout.failures and (layout.suspensions or layout.count)
      or options.status == false,
    count = layout.count or not is_paired and (layout.failures or layout.suspensions) or options.count == false,
    entry = layout.entry or options.entry == false,
    lower = layout.lower or not layout.time,
  }
end

local function check(file, column, settled)
  local function strength(role) return candidates.strength(role, column, file.survey) end
  local name, option = problems.column(file, column.index), problems.option(file, column.index)
  local function doubt(is_open, role, noun, changes)
    local say = is_open and doubts.ask or doubts.mention
    say(
      file,
      changes or { ignore = { column } },
      "%s is not used, but could be %s. If it is, give %s = %s",
      name,
      noun,
      role,
      option
    )
  end
  local status, count, time, taken = strength("status"), strength("count"), strength("time"), file.strengths.time
  if file.layout.dates and column.dates > 0 then
    return strength("ended") >= POSSIBLE
      and not file.layout.last_seen
      and doubt(false, "last_seen", "when survivors were last seen")
  end
  -- Beside dates of removal, a mode for every one of them says that all were failures.
  local ended = file.layout.dates and file.survey[file.layout.ended]
  if ended and not settled.status and strength("mode") > 0 and status < POSSIBLE then
    return column.filled < ended.dates
      and doubt(true, "mode", "the mode, of which a survivor has none", { mode = column })
  end
  if ended and status > 0 and status < POSSIBLE and strength("group") < POSSIBLE then
    return doubt(false, "status", "a status")
  end
  local is_open = status > 0 and not settled.status or count > 0 and not settled.count
  if strength("entry") > 0 and not settled.entry then return doubt(is_open, "entry", "the age at entry") end
  if strength("truncation") > 0 then
    local say = settled.entry and doubts.mention or doubts.ask
    return say(
      file,
      { ignore = { column } },
      "%s speaks of truncation, which is not censoring. Late entry needs its ages, as entry; data of which only the "
        .. "early failures could be seen cannot be fitted",
      name
    )
  end
  if strength("inspected") > 0 and not settled.lower then
    return doubt(is_open, "lower", "the last inspection before each failure")
  end
  if settled.status and strength("mode") > 0 or strength("group") >= POSSIBLE and status < POSSIBLE then return end
  -- A column with a zero, beside a status, is a second status or a flag: no count.
  if status > 0 and (not settled.status or count == 0 or candidates.holds_statuses(column)) then
    local is_likely = not settled.status
      and (status >= POSSIBLE or column.filled < file.survey.rows or candidates.holds_statuses(column))
    local changes = is_likely
      and (
        column.dates > 0 and { ended = column, time = file.survey[file.layout.time] }
        or { status = column, failed = { doubts.UNKNOWN } }
      )
    return doubt(not settled.status, column.dates > 0 and "ended" or "status", "a status", changes)
  elseif count > 0 then
    local changes = count >= POSSIBLE and not settled.count and { count = column } or { ignore = { column } }
    if not (file.layout.count or changes.count) then changes.count = false end
    return doubt(not settled.count, "count", "a count", changes)
  end
  local is_rival = taken
    and column.numbers > 0
    and time > 0
    and time < taken
    and (time >= POSSIBLE or taken <= candidates.WORDED)
  if is_rival then
    local is_as_likely = time > candidates.WORDED + 0.15 and column.whole == column.filled and not settled.count
    return doubt(is_as_likely, "time", "the time", is_as_likely and { time = doubts.UNKNOWN })
  end
  if strength("stress") > 0 and #column.values > 1 and time < POSSIBLE then
    local text = "%s is not used. If it is a stress, name it in stresses, or its levels are pooled"
    -- Values that never repeat are more likely a measurement, so only a fit speaks of them.
    if #column.values == column.filled then return table.insert(file.hints, "The " .. text:format(name) .. ".") end
    doubts.mention(file, { ignore = { column } }, text, name)
  end
end

local function suggest(file, role, function_name)
  local found = not file.layout[role] and file.options[role] == nil and candidates.ranked(role, file.survey, 0)[1]
  if not found or #found.column.values < 2 or found.column.varied then return end
  found.column.role, file.suggested[role] =
    "ignored", found.strength >= POSSIBLE and problems.key(file, found.column.index) or nil
  local hint = ("The %s is not used, but looks like a %s."):format(problems.column(file, found.column.index), role)
  local option = code.setting(role, problems.key(file, found.column.index))
  if not registry.has_no_script then
    hint = ("%s To tell them apart, read it with %s, and use %s."):format(hint, option, function_name)
  elseif not file.suggested[role] then
    hint = ("%s To tell them apart, add %s."):format(hint, option)
  end
  table.insert(file.hints, hint)
end

---@param file DataFile
return function(file)
  local settled = settled_roles(file)
  for _, column in ipairs(file.survey) do
    if not (column.role or column.is_doubted) and column.filled > 0 then check(file, column, settled) end
  end
  for _, column in ipairs(file.survey) do
    local is_levels = not column.role
      and column.numbers == file.survey.rows
      and #column.values > 1
      and not column.varied
      and 2 * #column.values <= column.filled
    if is_levels and not file.suggested.stress and candidates.strength("group", column, file.survey) < POSSIBLE then
      file.suggested.stress = { key = problems.key(file, column.index), title = vocabulary.text(column.title) }
    end
  end
  suggest(file, "mode", "fit_modes")
  suggest(file, "group", "compare_groups")
end
