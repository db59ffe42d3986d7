-- The text that every format of log shares: a first line that names the format, `#` rows that describe the test, and
-- rows of cells. docs/observation-log.md describes the formats. Every format that was released must stay readable.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

---@class LogLayout one format of log
---@field version integer
---@field columns string its header row
---@field add fun(log: Log, cells: string[], line: integer): boolean takes in one row; false if it is damaged
---@field earlier LogLayout? an earlier format of the same kind of log, which is read too

---@class Log
---@field version integer that of the layout which read it
---@field format integer its own, which may be an earlier one
---@field header string[][] all the `#` rows but the first
---@field design string[][]? the rows that say which test it is; nil if the header is torn
---@field calibration string[][] the rows that give its bounds
---@field records table<string, any>[] those that were not undone
---@field undone integer
---@field size integer the bytes that hold whole lines
---@field torn string? what follows them
---@field needs_line_end boolean?

local text = {}

local MARK = "# lifetest observation log"
local LATEST_VERSION = 4
local IS_CALIBRATION = { ["# procedure"] = true, ["# life"] = true, ["# risks"] = true, ["# boundary"] = true }

--- Whether a file is an observation log.
---@param start string the start of a file
---@return boolean
function text.is_log(start) return start:gsub("^\xEF\xBB\xBF", ""):gsub('^"', ""):sub(1, #MARK) == MARK end

local IS_SEPARATOR = { [","] = true, [";"] = true, ["\t"] = true }

local function without_padding(line)
  local last = #line
  while IS_SEPARATOR[line:sub(last, last)] do
    last = last - 1
  end
  return line:sub(1, last)
end

local function with_decimal_point(cell)
  local is_number = cell:find("^%-?%d+,%d+$") or cell:find("^%-?%d+,%d+[eE][+-]?%d+$")
  return is_number and cell:gsub(",", ".") or cell
end

--- The cells of one line. A spreadsheet that saves the file adds quotes and empty cells, and may use tabs, or
--- semicolons and decimal commas. Rows that are added later have commas again, so each line is read by the separator
--- that ends its first cell.
---@param line string
---@return string[]
function text.cells_of(line)
  local cells, at, separator = {}, 1, line:match("[,;\t]") or ","
  line = without_padding(line) .. separator
  while at <= #line do
    local from = at
    while line:byte(at) == 34 do -- a quoted stretch, which a doubled quote continues
      at = (line:find('"', at + 1, true) or #line - 1) + 1
    end
    local stop = line:find(separator, at, true)
    cells[#cells + 1], at =
      at > from and line:sub(from + 1, stop - 2):gsub('""', '"') or line:sub(from, stop - 1), stop + 1
  end
  while cells[1] and cells[#cells]:find("^ *$") do
    cells[#cells] = nil
  end
  return separator == ";" and tables.map(cells, with_decimal_point) or cells
end

--- The number in a cell, which has a decimal point in any locale.
---@param cell string?
---@return number?
function text.number_in(cell)
  if cell == "inf" or cell == "-inf" then return cell == "inf" and math.huge or -math.huge end
  return core.read_number(cell or "").with_point
end

--- The `#` rows as text. The first line comes with them if a version is given.
---@param rows string[][]
---@param version integer?
---@return string
function text.header_rows(rows, version)
  local function quoted(cell) return cell:find('[,"]') and '"' .. cell:gsub('"', '""') .. '"' or cell end
  local lines = tables.map(rows, function(row) return table.concat(tables.map(row, quoted), ",") .. "\n" end)
  return (version and ("%s,format,%d\n"):format(MARK, version) or "") .. table.concat(lines)
end

local function version_fault(cell)
  if not cell then return "its first line is damaged. Restore it from a copy" end
  local version = math.tointeger(text.number_in(cell) or 0) or 0
  if version >= 1 and version <= LATEST_VERSION then
    return format.fill("it has format %s, so it belongs to another kind of test. Choose another name", cell)
  end
  return format.fill(
    "it has format %s, and this release reads up to format %s. Use a later release",
    cell,
    LATEST_VERSION
  )
end

-- The line that starts after `size` bytes, and the size up to the end of its line end, if it has one. Editors and
-- spreadsheets end lines with LF, CR LF or CR alone.
local function line_after(contents, size)
  local content, stop = contents:match("^([^\r\n]*)\r?\n?()", size + 1)
  return content, stop - 1 > size + #content and stop - 1 or nil
end

-- The time stamp comes last and ends in Z, so a row that has it is whole even without its line end.
local function is_whole_row(cells, layout)
  return #cells == #text.cells_of(layout.columns) and cells[#cells]:find("^%d+%-%d+%-%d+T%d+:%d+:%d%dZ$") ~= nil
end

local function layout_of(layouts, version)
  for _, layout in ipairs(layouts) do
    if tostring(layout.version) == version then return layout, layout.version end
    if layout.earlier and tostring(layout.earlier.version) == version then return layout.earlier, layout.version end
  end
  return nil
end

--- Reads the whole text of a log.
---@param contents string
---@param layouts LogLayout[] those that the caller can use
---@return Log? log
---@return string? fault what is wrong with it, if there is no log
function text.parse(contents, layouts)
  local log = { header = {}, design = {}, calibration = {}, records = {}, undone = 0, size = 0 }
  local line, has_columns, layout = 0, false, layouts[1]
  while log.size < #contents do
    local content, stop = line_after(contents, log.size)
    local cells = text.cells_of(content)
    if not (stop or has_columns and (not cells[1] or is_whole_row(cells, layout))) then
      log.torn = content
      break
    end
    line, log.size, log.needs_line_end = line + 1, stop or #contents, not stop
    if line == 1 then
      local found, version = layout_of(layouts, cells[3])
      if not found then return nil, version_fault(cells[3]) end
      layout, log.version, log.format = found, version, found.version
    elseif has_columns and cells[1] then
      if not layout.add(log, cells, line) then
        return nil,
          format.fill("line %s is damaged or out of order. Restore it from a copy, or correct it by hand", line)
      end
    elseif table.concat(cells, ",") == layout.columns then
      has_columns = true
    elseif cells[1] then
      if cells[1]:sub(1, 1) ~= "#" then return nil, format.fill("line %s of its header is damaged", line) end
      table.insert(IS_CALIBRATION[cells[1]] and log.calibration or log.design, cells)
      table.insert(log.header, cells)
    end
  end
  if not has_columns then log.design = nil end
  return log
end

--- The first row in which two designs differ. A fitted life may differ in its last digits between machines.
---@param stored string[][]
---@param wanted string[][]
---@return string? stored
---@return string? wanted
function text.difference(stored, wanted)
  for i = 1, math.max(#wanted, #stored) do
    local row, other = wanted[i] or {}, stored[i] or {}
    for j = 1, math.max(#row, #other) do
      local one, two = text.number_in(row[j]), text.number_in(other[j])
      if row[j] ~= other[j] and not (one and two and math.abs(one - two) <= 1e-6 * math.abs(one)) then
        return table.concat(other, " "):sub(3), table.concat(row, " "):sub(3)
      end
    end
  end
  return nil
end

--- A line that was cut short, made safe and short enough to quote in a warning.
---@param torn string
---@return string
function text.quote_torn(torn) return format.plain(torn:gsub("\0", ""):sub(1, 200)) end

return text
