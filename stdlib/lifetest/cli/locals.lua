-- Keeps a REPL entry's top-level `local` variables for later entries, by turning their declarations into
-- assignments to an environment that stands in front of the globals.
local tokens = require "lifetest.host.tokens"

local locals = {}

local OPENS = { ["function"] = 1, ["do"] = 1, ["if"] = 1, ["repeat"] = 1, ["end"] = -1, ["until"] = -1 }

-- Reads the names after `local`. Gives the text that replaces them all, and where it ends.
local function declaration(code, at, declared)
  local word, _, stop = tokens.next(code, at)
  if word == "function" then
    declared[#declared + 1] = tokens.next(code, stop + 1)
    return ";", at - 1
  end
  local own = {}
  local following = "," ---@type string?
  while following == "," do
    own[#own + 1], _, stop = tokens.next(code, at)
    following, _, at = tokens.next(code, stop + 1)
    if following == "<" then
      stop = code:find(">", at, true)
      following, _, at = tokens.next(code, stop + 1)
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
    local word, from, to = tokens.next(code, at)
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
