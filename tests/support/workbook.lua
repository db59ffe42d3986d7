-- Writes .xlsx files from raw sheet XML, as ECMA-376 lays them out.
local support = require "support"

local RELATION =
  '<Relationship Id="%s" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target="%s"/>'

--- Each sheet is { name, rows, state }. `extra` may have `strings`, `styles`, `prologue`, `settings`, a `folder`
--- as the relations name it, and `flags` for zip.
return function(sheets, extra)
  extra = extra or {}
  local files, listed = {}, {}
  local relations =
    { RELATION:format("s", "sharedStrings", "sharedStrings.xml"), RELATION:format("t", "styles", "/xl/styles.xml") }
  for i, sheet in ipairs(sheets) do
    listed[i] = ('<sheet name="%s" sheetId="%d" state="%s" r:id="r%d"/>'):format(sheet[1], i, sheet[3] or "visible", i)
    relations[#relations + 1] =
      RELATION:format("r" .. i, "worksheet", (extra.folder or "worksheets/") .. "sheet" .. i .. ".xml")
    files["xl/worksheets/sheet" .. i .. ".xml"] = (extra.prologue or "")
      .. "<worksheet><sheetData>"
      .. sheet[2]
      .. "</sheetData></worksheet>"
  end
  files["xl/workbook.xml"] = '<workbook xmlns:r="r">'
    .. (extra.settings or "")
    .. "<sheets>"
    .. table.concat(listed)
    .. "</sheets></workbook>"
  files["xl/_rels/workbook.xml.rels"] = "<Relationships>" .. table.concat(relations) .. "</Relationships>"
  files["xl/sharedStrings.xml"] = "<sst>" .. (extra.strings or "") .. "</sst>"
  files["xl/styles.xml"] = "<styleSheet>" .. (extra.styles or "") .. "</styleSheet>"
  local folder = support.folder(files)
  support.succeeds("zip -qr " .. (extra.flags or "") .. " book.xlsx xl", folder)
  return folder .. "/book.xlsx"
end
