-- Files that scripts name.
local core = require "lifetest.core"

local paths = {}

-- On Windows a backslash also ends the name of a folder, and a colon ends that of a drive.
local SEPARATORS = core.is_windows and "/\\:" or "/"

--- Whether a path names its own starting point: the root, or on Windows a drive or a server.
---@param path string
---@return boolean
function paths.is_absolute(path)
  if core.is_windows and (path:find("^\\") or path:find("^[A-Za-z]:")) then return true end
  return path:sub(1, 1) == "/"
end

--- The part of a path before the file's name, with its closing separator. It is empty for a bare name.
---@param path string
---@return string
function paths.folder(path) return path:match("^.*[" .. SEPARATORS .. "]") or "" end

--- The file's name, without its folder.
---@param path string
---@return string
function paths.name(path) return path:sub(#paths.folder(path) + 1) end

--- A path as the calling script means it: relative to that script's own folder.
---@param path string
---@param script string|false|nil default: the file of the calling code; false for none
---@return string
function paths.resolve(path, script)
  if script == nil then script = core.caller().script end
  if paths.is_absolute(path) or not script then return path end
  return paths.folder(script) .. path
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
