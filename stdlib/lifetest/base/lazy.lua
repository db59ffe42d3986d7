-- The one place where a module is loaded after its importer. It keeps start-up short.
local lazy = {}

-- The library has a `require` of its own (vm/module.c), which can give nil for a module that does not exist.
---@type fun(name: string, is_optional: boolean?): any
local require_chunk = require

--- Loads a module now.
---@param name string
---@param is_optional boolean? give nil if there is no such module
---@return any
function lazy.load(name, is_optional) return (require_chunk(name, is_optional)) end

--- Stands for a module, which is loaded when it is first indexed or called.
---@param name string
---@return any
function lazy.module(name)
  return setmetatable({}, {
    __index = function(_, key) return lazy.load(name)[key] end,
    __call = function(_, ...) return lazy.load(name)(...) end,
  })
end

return lazy
