-- Keeps a REPL entry's top-level `local` variables for later entries, by turning their declarations into
-- assignments to an environment that stands in front of the globals.
local locals = {}

local OPENS = { ["function"] = 1, ["do"] = 1, ["if"] = 1, ["repeat"] = 1, ["end"] = -1, ["until"] = -1 }

--- The next token at or after `at` that is no blank or comment: its text, start and end. An unclosed string is one
--- token.
---@param code string
---@param at integer
---@return string? text
---@return integer from
---@return integer to
function locals.token(code, at)
  at = code:find("[^ \t\r\n]", at)
  if not at then return nil end
  local is_comment = code:sub(at, at + 1) == "--"
  local level, first, stop = code:match("^%[(=*)%[", is_comment and at + 2 or at), code:sub(at, at), at
  if level then
    stop = select(2, code:find("]" .. level .. "]", at, true)) or #code
  elseif is_comment then
    stop = code:find("\n", at, true) or #code
  elseif first == '"' or first == "'" then
    repeat
      stop = code:find("[\\" .. first .. "]", stop + (code:sub(stop, stop) == "\\" and 2 or 1))
    until not stop or code:sub(stop, stop) == first
    stop = stop or #code
  else
    stop = select(2, code:find("^[A-Za-z0-9_]+", at)) or at
  end
  if is_comment then return locals.token(code, stop + 1) end
  return code:sub(at, stop), at, stop
end

-- Reads the names after `local`. Gives the text that replaces them all, and where it ends.
local function declaration(code, at, declared)
  local word, _, stop = locals.token(code, at)
  if word == "function" then
    declared[#declared + 1] = locals.token(code, stop + 1)
    return ";", at - 1
  end
  local own, following = {}, ","
  while following == "," do
    own[#own + 1], _, stop = locals.token(code, at)
    following, _, at = locals.token(code, stop + 1)
    if following == "<" then
      stop = code:find(">", at, true)
      following, _, at = locals.token(code, stop + 1)
    end
    at = (at or 0) + 1
  end
  table.move(own, 1, #own, #declared + 1, declared)
  return ";" .. table.concat(own, ", ") .. (following == "=" and " " or " = nil;"), stop
end

---@param code string that compiles
---@return string code
---@return string[] names that it declares
function locals.rewrite(code)
  local parts, declared, depth, copied, at = {}, {}, 0, 0, 1
  while true do
    local word, from, to = locals.token(code, at)
    if not word then return table.concat(parts) .. code:sub(copied + 1), declared end
    depth = depth + (OPENS[word] or 0)
    if word == "local" and depth == 0 then
      parts[#parts + 1] = code:sub(copied + 1, from - 1)
      parts[#parts + 1], to = declaration(code, to + 1, declared)
      copied = to
    end
    at = to + 1
  end
end

---@param globals Globals
---@return Globals environment
---@return fun(names: string[]) declare
---@return table<string, { [1]: any }> kept each local's value, boxed
function locals.environment(globals)
  local kept, declared = {}, {}
  local environment = setmetatable({}, {
    __index = function(_, name)
      if kept[name] then return kept[name][1] end
      return globals[name]
    end,
    __newindex = function(_, name, value)
      if declared[name] then
        kept[name] = { value }
      else
        globals[name] = value
      end
    end,
  })
  return environment,
    function(names)
      for _, name in ipairs(names) do
        declared[name] = true
      end
    end,
    kept
end

return locals
