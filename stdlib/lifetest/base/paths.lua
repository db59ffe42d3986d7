-- Files that scripts name.
local core = require "lifetest.core"

local paths = {}

--- A path as the calling script means it: relative to that script's own folder.
---@param path string
---@param script string|false|nil default: the file of the calling code; false for none
---@return string
function paths.resolve(path, script)
  if script == nil then script = core.caller().script end
  if path:sub(1, 1) == "/" or not script then return path end
  return (script:match("^.*/") or "") .. path
end

---@param path string
---@param trusted boolean? named by the host or at the terminal, so not judged by the sandbox
---@return string? text
---@return string? reason
function paths.read(path, trusted)
  local file <close>, reason = core.open_file(path, trusted)
  if not file then return nil, reason end
  return file:contents()
end

return paths
