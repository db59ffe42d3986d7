-- Splits Lua code into words, strings and single marks. It also copes with code that does not compile.
local tokens = {}

--- The next token at or after `at`, skipping blanks and comments: its text, start and end. A string that is never
--- closed is one token. At the end of the code the text is nil.
---@param code string
---@param at integer
---@return string? text
---@return integer from
---@return integer to
function tokens.next(code, at)
  at = code:find("[^ \t\r\n]", at) or #code + 1
  if at > #code then return nil, at, at end
  local is_comment = code:sub(at, at + 1) == "--"
  local level, first, stop = code:match("^%[(=*)%[", is_comment and at + 2 or at), code:sub(at, at), at
  if level then
    stop = select(2, code:find("]" .. level .. "]", at, true)) or #code
  elseif is_comment then
    stop = code:find("\n", at, true) or #code
  elseif first == '"' or first == "'" then
    repeat
      stop = code:find("[\\" .. first .. "]", stop + (code:sub(stop, stop) == "\\" and 2 or 1)) or #code
    until stop == #code or code:sub(stop, stop) == first
  else
    stop = select(2, code:find("^[A-Za-z0-9_]+", at)) or at
  end
  if is_comment then return tokens.next(code, stop + 1) end
  return code:sub(at, stop), at, stop
end

local OPENERS = { ["}"] = "{", [")"] = "(" }

local function line_at(code, at) return select(2, code:sub(1, at):gsub("\n", "")) + 1 end

-- How far the line that holds a position is indented, and whether the position is the first thing on that line.
local function indentation_at(code, at)
  local start = at
  while start > 1 and code:sub(start - 1, start - 1) ~= "\n" do
    start = start - 1
  end
  local first = code:find("[^ \t]", start)
  return first - start, first == at
end

--- A bracket that is opened and never closed, and its line. Nil if the brackets balance.
--- Where several could be meant, it is the first that seems to be closed on a line with less indentation than its own.
---@param code string
---@return string? bracket
---@return integer? line
function tokens.unclosed(code)
  local open, suspect = {}, nil
  local text, at, stop = tokens.next(code, 1)
  while text do
    if text == "{" or text == "(" then open[#open + 1] = at end
    local opener = OPENERS[text] and table.remove(open)
    if opener and not suspect then
      local indentation, starts_line = indentation_at(code, at)
      local is_mismatched = code:sub(opener, opener) ~= OPENERS[text]
      suspect = (is_mismatched or starts_line and indentation < indentation_at(code, opener)) and opener or nil
    end
    text, at, stop = tokens.next(code, stop + 1)
  end
  if not open[1] then return nil end
  suspect = suspect or open[#open]
  return code:sub(suspect, suspect), line_at(code, suspect)
end

return tokens
