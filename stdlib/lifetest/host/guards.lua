-- A time limit works through a hook on Lua's instructions. These guards close the places where no hook runs:
-- inside long calls to C, in finalizers, and in whatever an error raised by the hook itself goes on to call.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local patterns = require "lifetest.host.patterns"

local MOST_ELEMENTS = 50000000

local function limit_span(name, from, to)
  if type(from) == "number" and type(to) == "number" and to + 0.0 - from >= MOST_ELEMENTS then
    errors.raise("table.%s: under a time limit or in the sandbox, one call may span %s elements", name, MOST_ELEMENTS)
  end
end

local function guard_tables(library)
  local move, concat, insert, remove, sort = library.move, library.concat, library.insert, library.remove, library.sort
  local function length(list) return type(list) == "table" and #list or 0 end
  function library.move(from, first, last, ...)
    limit_span("move", tonumber(first), tonumber(last))
    return move(from, first, last, ...)
  end
  function library.concat(list, separator, first, last)
    last = last or length(list)
    limit_span("concat", tonumber(first or 1), tonumber(last))
    return concat(list, separator, first, last)
  end
  function library.insert(list, ...)
    if select("#", ...) > 1 then limit_span("insert", tonumber((...)), length(list)) end
    return insert(list, ...)
  end
  function library.remove(list, ...)
    limit_span("remove", tonumber((...) or 0) or 0, ... and length(list))
    return remove(list, ...)
  end
  function library.sort(list, is_before)
    return sort(list, function(one, other)
      if is_before then return is_before(one, other) end
      return one < other
    end)
  end
end

local function rethrown(succeeded, ...)
  if succeeded then return ... end
  error((...), 0)
end

-- Runs each coroutine's body under pcall. If the time limit's error ended a coroutine directly, Lua would leave its
-- hooks off, and its __close handlers could then run with no limit.
local function guard_coroutines(library)
  for _, name in ipairs { "create", "wrap" } do
    local start = library[name]
    library[name] = function(body)
      return start(type(body) == "function" and function(...) return rethrown(pcall(body, ...)) end or body)
    end
  end
end

---@param globals Globals
return function(globals)
  guard_tables(globals.table)
  guard_coroutines(globals.coroutine)
  patterns.guard(globals.string)
  local rep = globals.string.rep
  function globals.string.rep(text, count, separator)
    return rep(text, text == "" and (separator or "") == "" and 0 or count, separator)
  end
  -- A message handler is called while hooks are still off, so it is skipped once a stop is due.
  function globals.xpcall(body, handler, ...)
    return xpcall(body, function(message)
      if not pcall(core.checkpoint) then return message end
      return handler(message)
    end, ...)
  end
  globals.setmetatable = core.entry(function(object, metatable)
    if type(metatable) == "table" and rawget(metatable, "__gc") ~= nil then
      errors.raise(
        "setmetatable: __gc is not allowed under a time limit or in the sandbox, since nothing can stop a finalizer"
      )
    end
    return setmetatable(object, metatable)
  end)
  -- Files have a finalizer too. Hiding their metatable stops a script from replacing it.
  getmetatable(globals.io.stdin).__metatable = "file"
end
