-- Starts Busted in the Windows build of Lua. The specs prepare their files with commands of the Unix shell, which Wine
-- cannot run, so each command is passed through a named pipe to a shell that run-specs keeps outside Wine.
local relay = os.getenv("LIFETEST_RELAY")
package.path = os.getenv("LIFETEST_LUA_PATH")

-- Busted wants these two native modules only for its timing and its colours.
package.loaded.system = { gettime = os.time, monotime = os.clock, sleep = function() end }
package.loaded.term = { isatty = function() return false end }

local function read(name)
  local file <close> = assert(io.open(relay .. "/" .. name, "rb"))
  return file:read("a")
end

local function write(name, text)
  local file <close> = assert(io.open(relay .. "/" .. name, "wb"))
  file:write(text)
end

local requests, statuses = assert(io.open(relay .. "/requests", "wb")), assert(io.open(relay .. "/statuses", "rb"))

function io.popen(command) -- luacheck: ignore 122
  write("command", command)
  requests:write("run\n"):flush()
  local status, output = tonumber(statuses:read("l")), read("output")
  return { read = function() return output end, close = function() return status == 0, "exit", status end }
end

require "busted.runner" { standalone = false }
