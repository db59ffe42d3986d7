-- The open observation log of a test. It is locked against other writers, and each addition is synced to the disk.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local log_text = require "lifetest.log.text"

---@class LogFile a file that the core has opened
---@field contents fun(self: LogFile): string?, string?
---@field append fun(self: LogFile, text: string, size: integer?): boolean?, string? cuts it to `size` first
---@field size_at fun(self: LogFile, path: string?): integer? its size, if the path still names it
---@field close fun(self: LogFile)

---@class Closer a value for a <close> variable

---@class OpenLog
---@field file LogFile?
---@field path string
---@field full_path string?
---@field version integer? its format
---@field size integer the bytes up to the end of the last whole line
---@field size_on_disk integer?
---@field needs_line_end boolean? the last whole line has none
---@field dropped string? text that the next addition will overwrite, and of which it must first keep a copy
---@field read_only string? why the file cannot be written, if it can only be read

local log = {}

--- Text that has to leave a log is added to a file whose name is the log's with this ending.
log.COPY_ENDING = ".dropped"

---@return any # it never returns
local function refuse(self, code, template, ...)
  local full_template = "log_file %s: " .. template
  return errors.fail(code, full_template, self.path, ...)
end

-- Opens the file for writing, or else for reading alone.
local function open_file(self)
  local opened, reason = core.open_log(self.path)
  if reason == "locked" then
    collectgarbage() -- a test that nothing refers to any more still holds its lock
    opened, reason = core.open_log(self.path)
  end
  if opened then
    self.file, self.full_path = opened.file, opened.full_path
  elseif reason == "locked" then
    refuse(self, "log_locked", "it is locked: another writer has it open. One test may write it at a time")
  else
    self.file, self.read_only = log.exists(self.path) and core.open_file(self.path) or nil, reason
    if not self.file then refuse(self, "write_failed", "%s", reason) end
  end
end

--- Whether a path names a regular file that may be read.
---@param path string
---@return boolean
function log.exists(path) return not core.refusal(path, false) and core.is_regular_file(path) end

--- The kind of test that the log of a run names, if there is such a log and it has a row for an event.
---@param path string
---@return string?
function log.kind_of_test(path)
  local file <close> = log.exists(path) and core.open_file(path) or nil
  local contents = file and file:contents()
  return contents and contents:find('[\r\n]"?1"?[,;\t]') and contents:match('[\r\n]"?# test"?[,;\t]"?([a-z_]+)') or nil
end

local function keep_copy(self)
  local path = self.path .. log.COPY_ENDING
  local opened, reason = core.open_log(path)
  local file <close> = opened and opened.file
  local is_kept = false
  if file then
    is_kept, reason = file:append(self.dropped .. "\n", file:size_at(opened.full_path))
  end
  if not is_kept then
    refuse(
      self,
      "write_failed",
      "text that must leave it cannot be kept in %s (%s). Nothing was recorded",
      path,
      reason
    )
  end
  self.dropped = nil
end

--- Adds text after the last whole line. If that fails, the log holds the same events as before.
---@param self OpenLog
---@param text string
function log.append(self, text)
  if not self.file then refuse(self, "write_failed", "it was closed, so nothing more can be recorded") end
  if self.read_only then
    refuse(self, "write_failed", "it can only be read (%s). Nothing was recorded", self.read_only)
  end
  if self.file:size_at(self.full_path) ~= self.size_on_disk then
    refuse(
      self,
      "write_failed",
      "another program has changed, moved or removed it. Nothing was recorded: start the test again from the file"
    )
  end
  if self.dropped then keep_copy(self) end
  text = (self.needs_line_end and "\n" or "") .. text
  local done, reason = self.file:append(text, self.size)
  if done then
    self.size, self.needs_line_end = self.size + #text, false
  end
  self.size_on_disk = done and self.size or self.file:size_at(self.full_path)
  if not done then refuse(self, "write_failed", "%s. Nothing was recorded, and the test is as it was", reason) end
end

--- A value for a <close> variable, which closes the log if its block ends in an error.
---@param self OpenLog?
---@return Closer
function log.closing_on_error(self)
  return setmetatable({}, {
    __close = function(_, failure)
      if failure then log.close(self) end
    end,
  })
end

--- Opens a log and reads it. A file that does not exist is made, and is empty until `log.begin` gives it a header.
---@param path string
---@param layout LogLayout
---@return OpenLog
---@return Log contents
---@return string text all that the file holds
function log.load(path, layout)
  local self = { path = path, size = 0 }
  open_file(self)
  local _ <close> = log.closing_on_error(self)
  local stored, reason = self.file:contents()
  stored = stored or refuse(self, "unreadable_file", "%s", reason)
  if not (log_text.is_log(stored) or log_text.header_rows({}, layout.version):sub(1, #stored) == stored) then
    refuse(self, "log_mismatch", "the file exists, and is no observation log. Choose another name")
  end
  local contents, fault = log_text.parse(stored, { layout })
  contents = contents or refuse(self, "log_damaged", "%s", fault)
  self.size, self.size_on_disk, self.needs_line_end = contents.size, #stored, contents.needs_line_end
  self.version, self.dropped = contents.format, contents.torn
  return self, contents, stored
end

--- Gives a log in which no event stands its header, in place of any that it has. A copy is kept of a log that has rows
--- of events, although those were all undone or cut short.
---@param self OpenLog
---@param layout LogLayout
---@param rows string[][]
---@param contents Log as `log.load` gave it
---@param stored string likewise
function log.begin(self, layout, rows, contents, stored)
  local header = log_text.header_rows(rows, layout.version) .. layout.columns .. "\n"
  if self.read_only or stored:sub(1, #header) == header then return end
  local has_rows = contents.undone > 0 or contents.torn and header:sub(1, #stored) ~= stored
  self.size, self.needs_line_end, self.version, self.dropped = 0, false, layout.version, has_rows and stored or nil
  log.append(self, header)
end

--- Opens the log of a sequential test of complete lives, or begins it.
---@param path string
---@param layout LogLayout
---@param design string[][] the rows that say which test it is
---@param calibrate (fun(): string[][])? gives the rest of a new log's header
---@return OpenLog
---@return Log contents
function log.open(path, layout, design, calibrate)
  local self, contents, stored = log.load(path, layout)
  local _ <close> = log.closing_on_error(self)
  local found, wanted = log_text.difference(contents.design or {}, design)
  if found and contents.records[1] then
    refuse(
      self,
      "log_mismatch",
      "it belongs to another design: it has '%s', and this test '%s'. To go on, restore that design. For a new "
        .. "test, choose another name",
      found,
      wanted
    )
  elseif found then
    local rows = table.move(design, 1, #design, 1, {})
    local more = calibrate and calibrate() or {}
    log.begin(self, layout, table.move(more, 1, #more, #rows + 1, rows), contents, stored)
    contents.torn = nil
  end
  return self, contents
end

---@param self OpenLog?
function log.close(self)
  if not self then return end
  if self.file then self.file:close() end
  self.file = nil
end

return log
