-- The open observation log of a test: locked, appended to and synced.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local log_text = require "lifetest.log.text"

---@class OpenLog
---@field file userdata?
---@field path string
---@field full_path string
---@field size integer up to the end of the last whole line
---@field size_on_disk integer

local log = {}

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

--- The kind of test that a log of a run names, if there is such a log.
---@param path string
---@return string?
function log.kind_of_test(path)
  local file <close> = core.open_file(path)
  local contents = file and file:size_at(path) ~= -1 and file:contents()
  return contents and contents:match('\n"?# test"?,"?([a-z_]+)') or nil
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

--- A value for a <close> variable, which closes the log if its block ends in an error.
---@param self OpenLog
---@return userdata
function log.closing_on_error(self)
  return setmetatable({}, {
    __close = function(_, failure)
      if failure then log.close(self) end
    end,
  })
end

--- Opens a log, or starts one.
---@param path string
---@param layout LogLayout
---@param design string[][]
---@param calibrate (fun(): string[][])? gives the rest of a new log's header
---@return OpenLog
---@return Log contents
function log.open(path, layout, design, calibrate)
  local file, full_path = lock(path)
  local self = { file = file, path = path, full_path = full_path, size = 0 }
  local _ <close> = log.closing_on_error(self)
  local function refuse(template, ...) errors.raise("log_file %s: " .. template, path, ...) end
  local stored, reason = file:contents()
  if not stored then refuse("%s", reason) end
  self.size_on_disk = #stored
  -- A header that was cut short, as by a kill, stands for no observation. It is written again.
  local start, ending = log_text.header_rows(design, layout.version), layout.columns .. "\n"
  local shared = math.min(#start, #stored)
  if start:sub(1, shared) == stored:sub(1, shared) and not stored:find("\n[^#][^\n]*\n") then
    log.append(self, start .. log_text.header_rows(calibrate and calibrate() or {}) .. ending)
    return self, { records = {}, calibration = {}, undone = 0 }
  end
  if not log_text.is_log(stored) then refuse("the file exists, and is no observation log. Choose another name") end
  local contents, fault = log_text.parse(stored, { layout })
  if not (contents and contents.design) then
    refuse("%s", fault or "its header is cut short, and it holds no observation. Remove it")
  end
  local found, wanted = log_text.difference(contents.design, design)
  if found then
    refuse(
      "it belongs to another design: it has '%s', and this test '%s'. To go on, restore that design. For a new "
        .. "test, choose another name",
      found,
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
