-- Measures and wraps the text of a drawing. The reader's browser chooses the font, so every width here is an upper
-- bound: it is at least that of DejaVu Sans, which is wider than Arial, Helvetica and Segoe UI.
local format = require "lifetest.base.format"

local lettering = {}

-- Widths as shares of the font's size.
local USUAL_WIDTH, EUROPEAN_WIDTH, OTHER_WIDTH = 0.64, 0.85, 1.1
local FIRST_NON_EUROPEAN = 0x530
local WIDTHS = {}
for characters, width in pairs {
  [" ,.:;'/\\|ijlIJ"] = 0.34,
  ["()[]-!frt"] = 0.42,
  ["ABCDEFGHKLNOPQRSTUVXYZ&"] = 0.79,
  ["wM+<=>^~#"] = 0.87,
  ["mW%@"] = 1,
} do
  for _, code in utf8.codes(characters) do
    WIDTHS[code] = width
  end
end

--- The most pixels that a line of text takes.
---@param text string
---@param size number the font's size in pixels
---@return number
function lettering.width(text, size)
  local width = 0.0
  for _, code in utf8.codes(format.plain(text)) do
    local default = code < 0x80 and USUAL_WIDTH or code < FIRST_NON_EUROPEAN and EUROPEAN_WIDTH or OTHER_WIDTH
    width = width + (WIDTHS[code] or default)
  end
  return width * size
end

--- The width of the widest of some texts.
---@param texts string[]
---@param size number
---@return number
function lettering.widest(texts, size)
  local widest = 0.0
  for _, text in ipairs(texts) do
    widest = math.max(widest, lettering.width(text, size))
  end
  return widest
end

--- The text itself if it fits, or else its start and an ellipsis.
---@param text string
---@param room number in pixels
---@param size number
---@return string
function lettering.shortened(text, room, size)
  text = format.plain(text)
  if lettering.width(text, size) <= room then return text end
  local used = lettering.width("…", size)
  for at, code in utf8.codes(text) do
    used = used + lettering.width(utf8.char(code), size)
    if used > room then return text:sub(1, at - 1) .. "…" end
  end
  return text
end

--- Breaks a text into lines between its words. A word is never divided: a line that is still too long is shortened.
---@param text string
---@param room number in pixels
---@param size number
---@param most_lines integer
---@return string[] lines
---@return boolean is_whole false if some of the text had to be left out
function lettering.wrap(text, room, size, most_lines)
  local lines, is_whole = {}, true
  for word in format.plain(text):gmatch("[^ ]+") do
    local joined = lines[1] and lines[#lines] .. " " .. word
    if joined and (#lines == most_lines or lettering.width(joined, size) <= room) then
      lines[#lines] = joined
    else
      lines[#lines + 1] = word
    end
  end
  for i, line in ipairs(lines) do
    lines[i] = lettering.shortened(line, room, size)
    is_whole = is_whole and lines[i] == line
  end
  return lines, is_whole
end

return lettering
