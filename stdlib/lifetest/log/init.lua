-- The open observation log of a test: locked, appended to and synced.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local log_format = require "lifetest.log.observations"

---@class OpenLog
---@field file userdata?
---@field path string
---@field full_path string
---@field size integer up to the end of the last whole line
---@field size_on_disk integer

local log = {}

local function refuse(file, path, template, ...)
  file:close()
  errors.raise("log_file %s: " .. template, path, ...)
end

local function lock(path)
  local opened, detail = core.open_log(path)
  if detail == "locked" then
    collectgarbage() -- a test that nothing refers to any more still holds its lock
    opened, detail = core.open_log(path)
  end
  if opened then return opened.file, opened.full_path end
  errors.raise(
    "log_file %s: %s",
    path,
    detail == "locked" and "it is locked: another writer has it open. One test may write it at a time" or detail
  )
end

--- Adds text after the last whole line. If that fails, the file is as it was.
---@param self OpenLog
---@param text string
function log.append(self, text)
  if not self.file then errors.raise("log_file %s: it was closed, so nothing more can be recorded", self.path) end
  if self.file:size_at(self.full_path) ~= self.size_on_disk then
    errors.raise(
      "log_file %s: another program has changed, moved or removed it. Nothing was recorded: "
        .. "start the test again from the file",
      self.path
    )
  end
  text = (self.needs_line_end and "\n" or "") .. text
  local done, reason = self.file:append(text, self.size)
  if done then
    self.size, self.needs_line_end = self.size + #text, false
  end
  self.size_on_disk = done and self.size or self.file:size_at(self.full_path)
  if not done then
    errors.raise("log_file %s: %s. Nothing was recorded, and the test is as it was", self.path, reason)
  end
end

--- Opens a log, or starts one.
---@param path string
---@param design string[][]
---@return OpenLog
---@return Log contents
function log.open(path, design)
  local file, full_path = lock(path)
  local text, reason = file:contents()
  if not text then refuse(file, path, "%s", reason) end
  local self, header =
    { file = file, path = path, full_path = full_path, size = 0, size_on_disk = #text }, log_format.header(design)
  if #text < #header and header:sub(1, #text) == text then
    local done, message = pcall(log.append, self, header)
    if not done then
      file:close()
      error(message, 0)
    end
    return self, { records = {} }
  end
  if not log_format.is_log(text) then
    refuse(file, path, "the file exists, and is no observation log. Choose another name")
  end
  local contents, fault = log_format.parse(text)
  if not (contents and contents.design) then
    refuse(file, path, "%s", fault or "its header is cut short, and it holds no observation. Remove it")
  end
  local stored, wanted = log_format.difference(contents.design, design)
  if stored then
    refuse(
      file,
      path,
      "it belongs to another design: it has '%s', and this test '%s'. Choose another name",
      stored,
      wanted
    )
  end
  self.size, self.needs_line_end = contents.size, contents.needs_line_end
  return self, contents
end

---@param self OpenLog
function log.close(self)
  if self.file then self.file:close() end
  self.file = nil
end

return log
