-- Writes pieces of SVG. Users' text is escaped, so that it stays text.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

---@class Box a rectangle in pixels, whose y grows downward
---@field left number
---@field top number
---@field width number
---@field height number

local markup = {}

--- The sizes of the fonts, and the distance between lines of text, in pixels.
markup.FONT, markup.SMALL_FONT, markup.LINE = 12, 11, 16

local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

--- Makes text safe within SVG or HTML.
---@param text string
---@return string
function markup.escape(text) return (format.plain(text):gsub("[&<>\"']", ENTITIES)) end

--- Like string.format, but numbers are written to a tenth of a pixel, whatever the locale.
---@param template string
---@param ... string|number
---@return string
function markup.fill(template, ...)
  local values = tables.map(
    { ... },
    function(value) return type(value) == "number" and core.format(value, "f", 1):gsub("%.0$", "") or value end
  )
  return template:format(table.unpack(values))
end

--- One line of text, whose baseline is at y.
---@param x number
---@param y number
---@param text string
---@param attributes string?
---@return string
function markup.text(x, y, text, attributes)
  return markup.fill('<text x="%s" y="%s" %s>%s</text>', x, y, attributes or "", markup.escape(text))
end

--- Several lines of text, the first with its baseline at y.
---@param x number
---@param y number
---@param lines string[]
---@param attributes string?
---@param spacing number? the distance between baselines
---@return string
function markup.lines(x, y, lines, attributes, spacing)
  return table.concat(
    tables.map(
      lines,
      function(line, i) return markup.text(x, y + (i - 1) * (spacing or markup.LINE), line, attributes) end
    )
  )
end

---@param box Box
---@param attributes string
---@return string
function markup.rectangle(box, attributes)
  return markup.fill(
    '<rect x="%s" y="%s" width="%s" height="%s" %s/>',
    box.left,
    box.top,
    box.width,
    box.height,
    attributes
  )
end

return markup
