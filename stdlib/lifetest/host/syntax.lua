-- Lua's errors, explained for someone who knows no Lua.
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local subjects = require "lifetest.base.subjects"

local syntax = {}

-- A line without what its strings and its comment hold.
local function bare(line) return (line:gsub('"[^"]*"', '""'):gsub("'[^']*'", '""'):gsub("%-%-.*", "")) end

local function lines_of(code)
  local lines = {}
  for line in (code .. "\n"):gmatch("(.-)\r?\n") do
    lines[#lines + 1] = line
  end
  return lines
end

-- The slips that show in the line itself, most telling first.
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
  { "^ *[#/]", function() return "A comment starts with two hyphens: --" end },
}

local function advice(message, lines, number)
  local before = number - 1
  while before > 0 and not bare(lines[before]):find("[^ \t]") do
    before = before - 1
  end
  for _, at in ipairs { number, before } do
    for i, slip in ipairs(IN_LINE) do
      local found = (at == number or i == 1) and bare(lines[at] or ""):match(slip[1])
      if found then return slip[2](found), at end
    end
  end
  local near = message:match("near '(.*)'$")
  if message:find("unfinished string", 1, true) then return "A closing quote is missing.", number end
  if message:find("'[})]' expected") and not near then
    return "A bracket that opens here is never closed.", tonumber(message:match("at line (%d+)")) or number
  elseif message:find("'[})]' expected") then
    local starts_line = lines[number]:match("^[ \t]*(.*)"):sub(1, #near) == near and before > 0
    if starts_line then return "A comma, or a closing bracket, is missing at the end of this line.", before end
    return near == "=" and "Named fields go in braces { }, and a name has no spaces."
      or "A comma is missing before " .. near .. ".",
      number
  end
  return nil, number
end

--- A compiler's message, with the line and what is probably wrong.
---@param message string
---@param code string
---@return string
function syntax.explain(message, code)
  local lines, number = lines_of(code), tonumber(message:match(":(%d+): "))
  if not lines[number] then return message end
  local hint, at = advice(message, lines, number)
  local shown = format.plain(lines[at]:match("^[ \t]*(.*)"):sub(1, 160))
  return format.fill("%s\n  line %s: %s%s", message, at, shown, hint and "\n  " .. hint or "")
end

--- Slips that compile, each with its line: `x = 1,000` gives x the value 1.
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

--- The same for an error while a script ran.
---@param message string
---@return string
function syntax.explain_failure(message)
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
