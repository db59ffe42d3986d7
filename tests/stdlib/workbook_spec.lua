local lt = require "lifetest"
local support = require "support"
local workbook = require "support.workbook"
local refuses = support.refuses

local function text(words) return '<c t="inlineStr"><is><t>' .. words .. "</t></is></c>" end
local function number(value, style) return ('<c s="%d"><v>%s</v></c>'):format(style or 0, value) end
local function row(...) return "<row>" .. table.concat { ... } .. "</row>" end

local PLAIN = row(text "time") .. row(number "1.234") .. row(number "5")

describe("read_data on a workbook", function()
  it("reads shared and inline strings, booleans, formulas, gaps and exact numbers", function()
    local data = lt.read_data(workbook({
      {
        "Data",
        table.concat {
          '<row r="2"><c r="B2" t="s"><v>0</v></c><c r="D2" t="s"><v>1</v></c></row>',
          '<row r="3"><c r="B3"><f>A1*2</f><v>1.234</v></c><c r="D3" t="b"><v>1</v></c></row>',
          '<row r="7"><c r="B7"><v>3E-2</v></c><c r="D7" t="b"><v>0</v></c></row>',
          '<row r="8"><c r="B8" t="str"><v>2,5</v></c><c r="D8" t="b"><v>1</v></c></row>',
        },
      },
    }, { strings = "<si><r><t>Ti</t></r><r><t>me</t></r><rPh><t>x</t></rPh></si><si><t>failed</t></si>" }))
    assert.same({ { 1.234, 2.5 }, 1, "Data" }, { data.failures, data.suspended, data.source.sheet })
  end)

  it("reads a file that openpyxl wrote as its CSV", function()
    local options = { stresses = { oven = "Oven" } }
    assert.same(
      lt.read_data("../../examples/ovens.csv", options).failures,
      lt.read_data("../fixtures/ovens.xlsx", options).failures
    )
  end)

  it("takes the one visible sheet with numbers, or the one that is named", function()
    local other = row(text "time") .. row(number "9")
    assert.equal(
      2,
      lt.read_data(workbook { { "Notes", row(text "about") }, { "Old", other, "hidden" }, { "Data", PLAIN } }).failed
    )
    local path = workbook { { "A", PLAIN }, { "B", other } }
    refuses(function() lt.read_data(path) end, '"A" and "B"', "2 failures", 'sheet = "A"', "1 failure", 'sheet = "B"')
    assert.same(
      { { 9 }, { 9 } },
      { lt.read_data(path, { sheet = "b" }).failures, lt.read_data(path, { sheet = 2 }).failures }
    )
    refuses(function() lt.read_data(path, { sheet = "C" }) end, 'no sheet "C"')
  end)

  it("adds a cell that shows a time of day to the date beside it", function()
    local styles = '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="20"/></cellXfs>'
    local titles = row(text "Start date", text "Start time", text "End date", text "End time")
    local cells = row(number("45000", 1), number("0.25", 2), number("45002", 1), number("0.75", 2))
    support.near({ 2.5 }, lt.read_data(workbook({ { "Data", titles .. cells } }, { styles = styles })).failures)
  end)

  it("never takes a date, a duration, an error or an unsaved formula for a time", function()
    local styles = '<numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/><numFmt numFmtId="165" formatCode="0.0 '
      .. '&quot;h&quot;;[Red]0"/></numFmts>'
      .. '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>'
    local function with_cell(cell)
      return lt.read_data(workbook({ { "Data", PLAIN .. row(cell) } }, { styles = styles }))
    end
    refuses(function() with_cell(number("45000", 1)) end, 'sheet "Data", row 4, column 1', "date")
    refuses(function() with_cell(number("1.5", 2)) end, "duration")
    refuses(function() with_cell('<c t="e"><v>#REF!</v></c>') end, "#REF!")
    refuses(function() with_cell("<c><f>A1</f></c>") end, "no saved value")
    local durations = workbook({ { "Data", row(text "time") .. row(number("1.5", 2)) } }, { styles = styles })
    local date_first = row(text "time") .. row(number("45000", 1)) .. row(number "5")
    refuses(function() lt.read_data(workbook({ { "Data", date_first } }, { styles = styles })) end, "row 2", "date")
    refuses(function() lt.read_data(durations) end, "row 2", "duration")
    assert.equal(3, with_cell(number("7", 3)).failed)
  end)

  it("reads what ECMA-376 allows and Excel does not write", function()
    local styles = '<numFmts><numFmt numFmtId="14" formatCode="0.0"/></numFmts><cellXfs><m:AlternateContent><m:Choice>'
      .. '<xf numFmtId="46"/></m:Choice><m:Fallback><xf/></m:Fallback></m:AlternateContent>'
      .. '<xf numFmtId="14"/></cellXfs>'
    local rows = row(text "ti_x006D_e_x000A_", text "failed")
      .. row('<c t="inlineStr"><v>7</v><is><t>7</t></is></c>', '<c t="b"><v>true</v></c>')
      .. row(number(" 9 ", 1), '<c t="b"><v>false</v></c>')
    local data = lt.read_data(
      workbook({ { "Data", rows } }, { styles = styles, folder = "..\\XL\\.\\worksheets\\", flags = "-fz" })
    )
    assert.same({ { 7 }, { 9 }, {} }, { data.failures, data.suspensions, data.warnings })
  end)

  it("reads dates of both epochs: day 43831 of the first and 42369 of the second begin 2020", function()
    for day, settings in pairs { [43831] = "", [42369] = '<workbookPr date1904="true"/>' } do
      local rows = row(text "Installed", text "Failed")
        .. row(number(day, 1), number(day + 2.5, 1))
        .. row(number(day, 1))
      local path = workbook(
        { { "Data", rows } },
        { settings = settings, styles = '<cellXfs><xf/><xf numFmtId="22"/></cellXfs>' }
      )
      local data = lt.read_data(path, { as_of = "2020-01-11" })
      assert.same({ { 2.5 }, { 10 } }, { data.failures, data.suspensions })
    end
  end)

  it("tells a writer's placeholders from zeros that were calculated", function()
    local function censored(...)
      local rows = row(text "time", text "censored")
      for i, value in ipairs { ... } do
        rows = rows .. row(number(i), "<c><f>A1</f><v>" .. value .. "</v></c>")
      end
      return lt.read_data(workbook({ { "Data", rows } }, { settings = '<calcPr fullCalcOnLoad="1"/>' })).suspended
    end
    refuses(function() censored(0, 0) end, "row 2", "formula")
    assert.equal(1, censored(0, 1))
  end)

  it("refuses one that is damaged, defines entities, or unpacks past the limit", function()
    local path = workbook { { "Data", PLAIN } }
    local bytes = support.read(path)
    refuses(function() lt.read_data(support.write(path, bytes:sub(1, -40))) end, "damaged")
    refuses(
      function() lt.read_data(workbook({ { "Data", PLAIN } }, { prologue = '<!DOCTYPE a [<!ENTITY b "c">]>' })) end,
      "damaged"
    )
    -- In a central directory entry, the unpacked size stands 24 bytes after the signature.
    local inflated = bytes:gsub(
      "(PK\1\2" .. ("."):rep(20) .. ")....",
      function(head) return head .. string.pack("<I4", 0x7fff0000) end
    )
    refuses(function() lt.read_data(support.write(path, inflated)) end, "2 GiB")
  end)
end)
