-- Lua's errors, explained for someone who knows no Lua.
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local subjects = require "lifetest.base.subjects"
local tokens = require "lifetest.host.tokens"

local syntax = {}

-- A line with its strings emptied and its comment removed.
local function bare(line) return (line:gsub('"[^"]*"', '""'):gsub("'[^']*'", '""'):gsub("%-%-.*", "")) end

local function lines_of(code)
  local lines = {}
  for line in (code .. "\n"):gmatch("(.-)\r?\n") do
    lines[#lines + 1] = line
  end
  return lines
end

local FILE_ENDINGS = { csv = true, tsv = true, txt = true, dat = true, xlsx = true, xls = true, lua = true, svg = true }

-- The advice for a line that has a file's name without quotes, or nil.
local function unquoted_file(line)
  for name, ending in bare(line):gmatch('([^=(){},"]*%.(%a+))%f[^%w_]') do
    if FILE_ENDINGS[format.lower(ending)] then
      name = name:gsub("^%s*read_%a+ ", ""):match("^%s*(.*)"):gsub("\\", "/")
      return format.fill("A file's name needs quotes: write %s.", format.quoted(name))
    end
  end
  return nil
end

-- The advice for a line that has a comment of another language, or nil. In Lua, #list is the length of a list.
local function foreign_comment(line)
  line = bare(line)
  local mark = line:match("^%s*([#%%])")
    or line:match('[,{}%d"]%s+(#)%s')
    or line:match("[,{]%s+(#)%a+ +%a")
    or line:match("^%s*(/[/*])")
    or line:match("[,{]%s*(/[/*])")
  return mark and format.fill("A comment starts with two hyphens, --, and not with %s.", mark)
end

-- Mistakes that can be seen in the line itself, each as a pattern and its advice. The most certain come first.
local IN_LINE = {
  {
    "(%d[%d.]*) *%%%s*%f[,})\0]",
    function(number)
      return format.fill("Write a percentage as a fraction: %s for %s%%.", (tonumber(number) or 90) / 100, number)
    end,
  },
  { "[=({] *%d%d?%d?,%d%d%d%f[%D]", function() return "Write no comma within a number: 1000000, or 1e6." end },
  {
    "([%a_][%w_]*) *==",
    function(name) return format.fill("To give a value, write %s = with one equals sign.", name) end,
  },
  {
    '([%a_][%w_]*) *: *[%d"{]',
    function(name) return format.fill("A field is written %s = value, with no colon.", name) end,
  },
  { "\xE2\x80[\x98\x99\x9C\x9D]", function() return 'Use straight quotes ("), not those of a word processor.' end },
  {
    "= *[%d.]+ *(%a%a+) *%f[,}\0]",
    function(unit)
      return format.fill(
        "A number stands alone, without %s. Give time_unit for reports, and a temperature as celsius(50).",
        unit
      )
    end,
  },
  { "= *%[", function() return "A list is written in braces: { 1, 2, 3 }." end },
}

local function advice(message, lines, number)
  local before = number - 1
  while before > 0 and not bare(lines[before]):find("[^ \t]") do
    before = before - 1
  end
  for _, at in ipairs { number, before } do
    local hint = foreign_comment(lines[at] or "") or at == number and unquoted_file(lines[at])
    if hint then return hint, at end
  end
  if message:find("escape", 1, true) then return "In a file's name, write / for each \\, also on Windows.", number end
  for _, at in ipairs { number, before } do
    for i, slip in ipairs(IN_LINE) do
      local found = (at == number or i == 1) and bare(lines[at] or ""):match(slip[1])
      if found then return slip[2](found), at end
    end
  end
  local near = message:match("near '(.*)'$")
  if message:find("unfinished string", 1, true) then return "A closing quote is missing.", number end
  local bracket, opened = tokens.unclosed(table.concat(lines, "\n"))
  if bracket then
    return format.fill(
      "The %s on this line is never closed. Add a %s where it should end.",
      bracket,
      bracket == "{" and "}" or ")"
    ),
      opened
  elseif near and message:find("'[})]' expected") then
    local starts_line = lines[number]:match("^[ \t]*(.*)"):sub(1, #near) == near and before > 0
    if starts_line then return "A comma, or a closing bracket, is missing at the end of this line.", before end
    return near == "=" and "Named fields go in braces { }, and a name has no spaces."
      or "A comma is missing before " .. near .. ".",
      number
  end
  return nil, number
end

local function with_line(message, lines, hint, at)
  local shown = format.plain(lines[at]:match("^[ \t]*(.*)"):sub(1, 160))
  return format.fill("%s\n  line %s: %s%s", message, at, shown, hint and "\n  " .. hint or "")
end

--- A compiler's message, with the line and what is probably wrong.
---@param message string
---@param code string
---@return string
function syntax.explain(message, code)
  local lines, number = lines_of(code), tonumber(message:match(":(%d+): "))
  if not lines[number] then return message end
  return with_line(message, lines, advice(message, lines, number))
end

--- Finds mistakes that still compile, each with its line. For example, `x = 1,000` gives x the value 1.
---@param code string
---@return { line: integer, text: string }[]
function syntax.doubts(code)
  local found = {}
  for number, line in ipairs(code:find("= *%d%d?%d?,%d%d%d") and lines_of(code) or {}) do
    local name, head, tail =
      bare(line):gsub("^%s*local ", ""):match("^%s*([%a_][%w_.]*) *= *(%d%d?%d?)(,%d%d%d[%d,]*)%s*$")
    if name and tail:sub(-1) ~= "," then
      found[#found + 1] = {
        line = number,
        text = format.fill(
          "%s = %s%s gives %s the value %s. Write no comma between thousands.",
          name,
          head,
          tail,
          name,
          head
        ),
      }
    end
  end
  return found
end

-- Explains two mistakes that compile and fail only when they run. Lua reads lives.csv as a field, and #note as a
-- length.
local function explain_in_source(message, source_of)
  local source, number = message:match("^(.-):(%d+): attempt to ")
  local lines = lines_of(source and source_of(source) or "")
  local line = lines[tonumber(number)] or ""
  local hint = message:find("attempt to get length") and line:find("#") and foreign_comment("#")
    or not message:find("attempt to call") and unquoted_file(line)
  return hint and with_line(message, lines, hint, tonumber(number))
end

--- The message of an error while a script ran, with what is probably wrong.
---@param message string
---@param source_of fun(name: string): string? gives the code of the script that a message names
---@return string
function syntax.explain_failure(message, source_of)
  local explained = message:find("(global '", 1, true) and explain_in_source(message, source_of)
  if explained then return explained end
  local name = message:match("attempt to call a nil value %(global '([%w_]+)'%)$")
  if name then
    return format.fill(
      "%s: there is no function %s%s",
      message,
      name,
      errors.suggest(name, format.sorted_keys(subjects.home))
    )
  end
  local field = message:match("attempt to call a %a+ value %(method '([%w_]+)'%)$")
  return field
      and not message:find("a nil value")
      and format.fill("%s: %s is a field, so write x.%s", message, field, field)
    or message
end

return syntax
