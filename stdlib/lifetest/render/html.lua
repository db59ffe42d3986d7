-- Documents as one page that needs no script, no other file and no network.
local blocks = require "lifetest.render.blocks"
local svg = require "lifetest.render.svg"
local tables = require "lifetest.base.tables"

local LONG_WORD = 32

local STYLE = [[
body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 50em;
  margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.7em; margin-bottom: .4em; }
h1, p, li, .long { overflow-wrap: anywhere; }
.wide { overflow-x: auto; }
h2 { font-size: 1.15em; margin-top: 1.8em; padding-bottom: .2em; border-bottom: 1px solid #bbb; break-after: avoid; }
.lead { border-left: 5px solid #0072b2; background: #f1f7fb; padding: .2em 1em; }
.lead p { margin: .5em 0; }
.lead p:first-child { font-size: 1.15em; font-weight: 600; }
.warnings { border-left: 5px solid #d55e00; background: #fdf5ee; margin: 0; padding: .5em 1em .5em 2em; }
table { border-collapse: collapse; margin: .9em 0; font-variant-numeric: tabular-nums; }
caption { text-align: left; font-weight: 600; padding-bottom: .25em; min-width: 24em; break-after: avoid; }
th, td { padding: .15em 1.2em .15em 0; text-align: left; vertical-align: top; }
thead th { border-bottom: 1px solid #777; vertical-align: bottom; }
tbody th { font-weight: normal; color: #555; white-space: nowrap; }
.number { text-align: right; }
td.number { white-space: nowrap; }
ol { padding-left: 1.6em; }
ol li { margin: .25em 0; break-inside: avoid; }
.form table { width: 100%; table-layout: fixed; }
.form th, .form td { border: 1px solid #777; padding: .15em .4em; height: 1.75em; text-align: left;
  vertical-align: middle; }
.signature { margin-top: 4em; white-space: pre-wrap; }
figure { margin: 1em 0; }
figure svg { width: 100%; max-width: 44em; height: auto; }
tr, figure, .lead, .facts { break-inside: avoid; }
article + article { break-before: page; margin-top: 4em; }
@page { margin: 18mm; }
@media print {
  body { font-size: 10pt; margin: 0; max-width: none; }
  .wide { overflow-x: visible; }
  .terms { font-size: 9pt; line-height: 1.3; }
  .terms h1 { margin-top: 0; }
  .terms h2 { margin: 1em 0 .4em; }
  .terms p, .terms ol, .terms table, .terms figure { margin: .45em 0; }
  .terms figure svg { max-width: 34em; }
  .terms table { break-inside: avoid; }
  .terms th, .terms td { padding-top: .08em; padding-bottom: .08em; }
}
]]

local function escaped(cell) return svg.escape(blocks.text_of(cell)) end

local function each(list, template)
  return table.concat(tables.map(list, function(item) return template:format(escaped(item)) end))
end

-- A cell wraps only between words, unless it has a word so long that the table would not fit the page.
local function cell_markup(tag, cell, is_numeric)
  local has_long_word = blocks.text_of(cell):find(("[^ ]"):rep(LONG_WORD)) ~= nil
  local class = has_long_word and ' class="long"' or is_numeric and ' class="number"' or ""
  return ("<%s%s>%s</%s>"):format(tag, class, escaped(cell), tag)
end

local function grid(block)
  local rows, is_numeric = blocks.table_text(block)
  local function line(cells, tag)
    local marked = tables.map(cells, function(cell, j) return cell_markup(tag, cell, is_numeric[j]) end)
    return "<tr>" .. table.concat(marked) .. "</tr>\n"
  end
  return ('<div class="%s"><table><caption>%s</caption>\n<thead>%s</thead><tbody>\n%s</tbody></table></div>'):format(
    block.is_form and "form" or "wide",
    escaped(block.title),
    line(block.columns, "th"),
    table.concat(tables.map(rows, function(row) return line(row, "td") end))
  )
end

local function lay_out(block)
  if block.text then return "<p>" .. escaped(block.text) .. "</p>" end
  if block.plot then return "<figure>" .. svg.draw(block.plot, true) .. "</figure>" end
  if block.steps then return "<ol>" .. each(block.steps, "<li>%s</li>\n") .. "</ol>" end
  if block.rows then return grid(block) end
  return '<table class="facts"><tbody>\n'
    .. table.concat(
      tables.map(
        block.facts,
        function(fact)
          return ('<tr><th scope="row">%s</th>%s</tr>\n'):format(escaped(fact[1]), cell_markup("td", fact[2]))
        end
      )
    )
    .. "</tbody></table>"
end

local function article(document)
  local parts = { document.is_dense and '<article class="terms">' or "<article>" }
  parts[#parts + 1] = document.title and "<h1>" .. escaped(document.title) .. "</h1>"
  parts[#parts + 1] = document.about and lay_out(document.about)
  parts[#parts + 1] = document.lead and '<div class="lead">' .. each(document.lead, "<p>%s</p>") .. "</div>"
  parts[#parts + 1] = document.warnings[1]
    and '<h2>Warnings</h2>\n<ul class="warnings">' .. each(document.warnings, "<li>%s</li>") .. "</ul>"
  for _, section in ipairs(document.sections) do
    parts[#parts + 1] = section.heading and "<h2>" .. escaped(section.heading) .. "</h2>"
    tables.extend(parts, tables.map(section.blocks, lay_out))
  end
  parts[#parts + 1] = document.signature and '<p class="signature">' .. escaped(blocks.signature(document)) .. "</p>"
    or nil
  return table.concat(parts, "\n") .. "\n</article>"
end

-- The style that prints a line at the foot of every page, with the page's number. All but letters, digits and spaces
-- are escaped, so that the line stays a string of CSS.
local function footer_style(footer)
  if not footer then return "" end
  local quoted = blocks.text_of(footer):gsub(
    utf8.charpattern,
    function(character)
      return not character:find("^[A-Za-z0-9 ]") and ("\\%06X "):format(utf8.codepoint(character)) or nil
    end
  )
  return ([[@page { @bottom-left { content: "%s"; font: 8pt system-ui, sans-serif; }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt system-ui, sans-serif; } }
]]):format(quoted)
end

---@param documents Document[]
---@return string
local function render(documents)
  return table.concat({
    '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
    [[<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">]],
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    "<title>" .. escaped(documents[1] and documents[1].title or "lifetest") .. "</title>",
    "<style>\n" .. STYLE .. footer_style(#documents == 1 and documents[1].footer) .. "</style>\n</head>\n<body>",
    table.concat(tables.map(documents, article), "\n"),
    "</body>\n</html>\n",
  }, "\n")
end

return { render = render, article = article }
