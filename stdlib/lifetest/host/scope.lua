-- Sets up the globals of the program's or an embedding host's state.
local core = require "lifetest.core"
local lazy = require "lifetest.base.lazy"
local lifetest = require "lifetest"
local registry = require "lifetest.base.registry"

local add_guards = lazy.module "lifetest.host.guards"
local add_sandbox = lazy.module "lifetest.host.sandbox"
local errors = lazy.module "lifetest.base.errors"
local paths = lazy.module "lifetest.base.paths"
local scripts = lazy.module "lifetest.host.scripts"

local function counted(...)
  registry.requiring = registry.requiring - 1
  if not ... then error(select(2, ...), 0) end
  return select(2, ...)
end

-- Finds a Lua file beside the calling script. The plans that it declares are templates, which nothing runs.
local function search_beside(name)
  local path = paths.resolve(name:gsub("%.", "/") .. ".lua")
  local chunk, reason, is_unreadable = scripts.compile(path)
  if is_unreadable then return ("no file '%s' (%s)"):format(path, reason) end
  if not chunk then error(reason, 0) end
  return function(...)
    registry.requiring, registry.required[name] = registry.requiring + 1, true
    return counted(pcall(chunk, ...))
  end,
    path
end

-- Changes the globals for use inside a host program, where scripts must not print directly, exit or change the locale.
local function confine_to_library(globals, output)
  local stream = {}
  function stream:write(...)
    for _, value in ipairs { ... } do
      output(tostring(value))
    end
    return self
  end
  stream.flush, stream.setvbuf = function(self) return self end, function() return true end
  function globals.print(...)
    local values = table.pack(...)
    for i = 1, values.n do
      values[i] = tostring(values[i])
    end
    output(table.concat(values, "\t") .. "\n")
  end
  globals.io.stdout, globals.io.stderr, globals.io.write = stream, stream, function(...) return stream:write(...) end
  globals.os.setlocale, globals.debug.debug = nil, nil
  registry.warn = function(text) output("warning: " .. text .. "\n") end
  globals.os.exit = core.entry(function() errors.raise("os.exit: a plan may not end the program that runs it") end)
end

-- Makes the scripts' warn function. Unlike Lua's own, it shows warnings without being switched on.
local function make_warn()
  local is_on = true
  return function(...)
    local text = table.concat { ... }
    if select("#", ...) == 1 and text:sub(1, 1) == "@" then
      is_on = text == "@on" or is_on and text ~= "@off"
    elseif is_on then
      registry.warn(text)
    end
  end
end

local function bring_into_scope(in_scope, name)
  local value = name ~= "version" and lifetest[name] or nil
  if value then in_scope[name] = value end
  return value
end

---@param globals Globals
---@param options { sandbox: boolean, limited: boolean, output: fun(text: string)? }
return function(globals, options)
  registry.plans, registry.owns_process, registry.globals = {}, not options.output, globals
  globals.package.loaded.lifetest = lifetest
  table.insert(globals.package.searchers, 2, search_beside)
  if options.output then confine_to_library(globals, options.output) end
  if options.limited then add_guards(globals) end
  if options.sandbox then add_sandbox(globals, search_beside) end
  globals.warn = make_warn()
  globals.help = core.entry(function(topic) globals.print(lifetest.help(topic)) end)
  setmetatable(globals, { __index = setmetatable({}, { __index = bring_into_scope }) })
end
