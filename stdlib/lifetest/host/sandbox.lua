-- The sandbox. It denies scripts access to processes, native code, bytecode and the debugger, and lets the host decide
-- which files they may use.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local paths = require "lifetest.base.paths"
local registry = require "lifetest.base.registry"
local scripts = require "lifetest.host.scripts"

local function keep_only(library, kept)
  for name in pairs(library) do
    if not (" " .. kept .. " "):find(" " .. name .. " ", 1, true) then library[name] = nil end
  end
end

local function confine_files(globals)
  local io, open, lines = globals.io, globals.io.open, globals.io.lines
  local function allowed(path, writing)
    path =
      paths.resolve(type(path) == "string" and path or errors.raise("in the sandbox, a file must be named by a string"))
    local refusal = core.refusal(path, writing)
    return path, refusal and path .. ": " .. refusal
  end
  keep_only(io, "write stdout stderr type" .. (registry.owns_process and " read stdin" or ""))
  io.open = core.entry(function(name, mode)
    local path, refusal = allowed(name, mode ~= nil and mode ~= "r" and mode ~= "rb")
    if refusal then return nil, refusal end
    return open(path, mode)
  end)
  io.lines = core.entry(function(name, ...)
    local path, refusal = allowed(name, false)
    if refusal then errors.raise("%s", refusal) end
    return lines(path, ...)
  end)
  globals.loadfile = core.entry(function(name, _, environment)
    local path = allowed(name, false)
    local chunk, reason, is_unreadable = scripts.compile(path, false, environment)
    return chunk, is_unreadable and path .. ": " .. reason or reason
  end)
  globals.dofile = core.entry(function(name)
    local chunk, reason = globals.loadfile(name)
    return (chunk or error(reason, 0))()
  end)
end

---@param globals Globals
---@param search_beside function the one searcher that require keeps
return function(globals, search_beside)
  confine_files(globals)
  keep_only(globals.os, "clock date difftime time exit")
  keep_only(globals.debug, "traceback")
  keep_only(globals.package, "loaded")
  globals.package.searchers, globals.string.dump = { search_beside }, nil
  function globals.load(code, name, _, ...)
    if select("#", ...) > 0 then return load(code, name, "t", ...) end
    return load(code, name, "t", globals)
  end
end
