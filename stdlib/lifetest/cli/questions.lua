-- Asks the user at a terminal what a data file means, by numbered choices, and prints the flags that say the same.
local code = require "lifetest.base.code"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"

local questions = {
  terminal = nil, ---@type Terminal? set by the program if somebody may be asked
}

-- Answers are remembered, because the REPL reads the file again whenever a setting changes.
local answers_by_path = {}

local function say(terminal, template, ...) terminal.write(1, format.fill(template, ...) .. "\n") end

local function typed(terminal, prompt)
  local line = terminal.read_line(prompt, function() return {} end)
  if not line or line:find("^%s*q%s*$") then
    errors.fail("ambiguous_file", "the file was not read, since a question is open")
  end
  return line:match("^%s*(.-)%s*$")
end

-- Asks one question. It has no default answer, so that pressing Enter cannot accept a guess.
local function choose(terminal, doubt)
  say(terminal, "\n%s", doubt.question)
  for i, reading in ipairs(doubt.readings) do
    say(terminal, "  %s. %s%s.", i, reading.text, reading.yields and ": " .. reading.yields or "")
  end
  local prompt = format.fill("Type %s, or q to stop: ", doubt.readings[2] and "1 to " .. #doubt.readings or "1")
  while true do
    local reading = doubt.readings[tonumber(typed(terminal, prompt))]
    if reading then return reading end
  end
end

-- Examines the file again under the reading that the user chose. If that reading needs a value, it is asked for until
-- the file accepts one.
local function follow(terminal, examine, path, reading, value_of)
  while reading.needs do
    local option, text = reading.needs.option, typed(terminal, reading.needs.prompt .. ": ")
    local is_valid, found = pcall(
      function() return examine(path, tables.merge(reading.options, { [option] = value_of(option, text) })) end
    )
    if is_valid and not found.refusal then return found end
    say(terminal, "%s.", is_valid and found.refusal.message or found)
  end
  return examine(path, reading.options)
end

local function is_question(found) return found.doubts[1] and found.doubts[1].stops and found.doubts[1].readings[1] end

--- The options of read_data, with the answers to the doubts that stop the file. Without a terminal, they are unchanged.
---@param path string
---@param options Fields
---@param value_of fun(option: string, text: string): any reads a typed value as --set would
---@param examiner string? the function that examines the file, for a reader other than read_data
---@return Fields
function questions.settle(path, options, value_of, examiner)
  local terminal = questions.terminal
  if not (terminal and terminal.columns(0) and terminal.columns(1)) then return options end
  local examine, key = assert(subjects.entry(examiner or "examine_data")), (examiner or "") .. "\n" .. path
  local found = examine(path, tables.merge(answers_by_path[key], options))
  if not is_question(found) then return found.is_read and found.options or options end
  say(terminal, "%s can be read in more than one way.", format.plain(path))
  if found.reading ~= "" then say(terminal, "So far: %s.", found.reading) end
  while is_question(found) do
    found = follow(terminal, examine, path, choose(terminal, found.doubts[1]), value_of)
  end
  local answers = {}
  for name, value in pairs(found.options) do
    if code.lua(value) ~= code.lua(options[name]) then answers[name] = value end
  end
  answers_by_path[key] = answers
  say(terminal, "\nTo give these answers next time, add: %s\n", format.plain(code.flags(answers)))
  return found.options
end

return questions
