-- The module. Each subject is loaded when one of its names is first used, which keeps start-up short.
local core = require "lifetest.core"
local names = require "lifetest.names"

local lifetest = { version = core.version }

---@param name string
---@return function?
local function load_name(_, name)
  local home = names.home[name]
  if not home then return nil end
  local entry = core.entry(require("lifetest." .. home)[name])
  names.of[entry] = name
  lifetest[name] = entry
  return entry
end

return setmetatable(lifetest, {
  __index = load_name,
  __pairs = function()
    for name in pairs(names.home) do
      local _ = lifetest[name]
    end
    return next, lifetest, nil
  end,
})
