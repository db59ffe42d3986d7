-- Dates and Nevada charts. Ages are counted on a calendar: 2020 is a leap year, so 13 February to 2 March is 18 days.
local lt = require "lifetest"
local support = require "support"
local contains, refuses, warnings = support.contains, support.refuses, support.warnings

local function read(text, options)
  return lt.read_data(support.folder { ["data.csv"] = text } .. "/data.csv", options)
end

describe("ages from dates", function()
  local function dated(rows, options) return read("Installed;Failure date\n" .. rows .. "\n", options) end

  for text, age in pairs {
    ["2020-02-13;2020-03-02"] = 18,
    ["13.2.2020;2.3.2020"] = 18,
    ["2/13/2020;3/2/2020"] = 18,
    ["13/02/20;02/03/20"] = 18,
    ["20200213;20200302"] = 18,
    ["13-Feb-20;March 2nd, 2020"] = 18,
    ["2020/02/13 6:00 PM;2020/03/02 12:00 am"] = 17.25,
    ["2020-02-13T00:00:00Z;2020-03-02T09:00:00.0+03:00"] = 18.25,
    ["1999-12-31;2100-03-01"] = 1 + 36525 + 59,
  } do
    it("are read from " .. text, function() support.near({ age }, dated(text).failures) end)
  end

  it("need the order of day and month, once for the file", function()
    refuses(function() dated("01/02/2020;03/04/2020") end, "dates")
    assert.same({ 29 + 31 + 2 }, dated("01/02/2020;03/04/2020", { dates = "dmy" }).failures)
    assert.same({ 62, 1 }, dated("01/02/2020;03/04/2020\n12/30/2020;12/31/2020").failures)
    refuses(function() dated("13/02/2020;02/14/2020") end, "day first")
    contains(warnings(dated("01.02.2020;03.04.2020")), 'as if "01.02.2020" is 2020-02-01')
  end)

  it("run to as_of for a unit with no end", function()
    refuses(function() dated("2020-02-13;") end, "as_of")
    assert.same({ 18, 0 }, dated("2020-02-13;\n2020-03-02;", { as_of = "2020-03-02" }).suspensions)
    local data = read("Start,End,Status\n2020-02-13,2020-02-15,S\n2020-02-13,,S\n", { as_of = "2020-03-02" })
    assert.same({ { 2, 18 }, "days" }, { data.suspensions, data.source.time_unit })
    assert.same({ 18 }, read("Unit,Failed on\nA,2020-03-02\n", { started = "2020-02-13" }).failures)
  end)

  it("take the usual stand-ins for no date, however many", function()
    for _, none in ipairs { "NULL", "-", "#N/A", "0", "In service" } do
      local data =
        dated(("2020-02-13;2020-02-15\n2020-02-13;X\n2020-02-13;X"):gsub("X", none), { as_of = "2020-03-02" })
      assert.same({ { 2 }, { 18, 18 } }, { data.failures, data.suspensions })
    end
  end)

  it("take a survivor's own last date, and a spreadsheet's day numbers", function()
    assert.same(
      { 18 },
      read("Installed,Failed on,Scrapped\n2020-02-13,,2020-03-02\n2020-02-13,2020-02-14,\n").suspensions
    )
    local data = read("Install date,Failure date\n43831,43835\n43831,\n", { as_of = "2020-01-11" })
    assert.same({ { 4 }, { 10 } }, { data.failures, data.suspensions })
  end)

  it("never pass a survivor off as a failure", function()
    local hours = "Failed on,Hours\n2020-02-15,100\n,200\n"
    refuses(function() read(hours) end, 'ended = "Failed on", time = "Hours"')
    assert.same({ 200 }, read(hours, { ended = 1, time = 2 }).suspensions)
    for _, reasons in ipairs { { "Failure", "Preventive" }, { "seal", "" } } do
      local text = "Installed,Removed,Reason\n2020-02-13,2020-02-15,%s\n2020-02-13,2020-02-19,%s\n"
      refuses(function() read(text:format(table.unpack(reasons))) end, '"Reason"')
    end
  end)

  it("name the row that cannot be", function()
    refuses(function() dated("2020-01-01;2020-01-05\n2020-03-02;2020-02-13") end, "row 3", "before")
    refuses(function() dated("2020-01-01;2020-01-05\n2020-01-01;2021-02-29") end, "row 3", "not a date")
    refuses(function() dated("2020-01-01;2020-05-05", { as_of = "2020-03-02" }) end, "row 2", "after as_of")
  end)

  it(
    "put a failure on the first day between 0 and 1",
    function()
      assert.same({ { status = "interval", lower = 0, upper = 1, count = 1 } }, dated("2020-01-01;2020-01-01").rows)
    end
  )
end)

describe("a Nevada chart", function()
  local NEVADA = { layout = "nevada" }

  -- The units returned in each period of age, and those still running at each age.
  local function totals(text, options)
    local returned, running = {}, {}
    for _, row in ipairs(read(text, options or NEVADA).rows) do
      local list, age = row.upper and returned or running, math.tointeger(row.upper or row.time)
      list[age] = (list[age] or 0) + row.count
    end
    return { returned, running }
  end

  for title, text in pairs {
    ["over a year's end"] = "Month,Sold,Dec,Jan,Feb\nNov,100,1,2,4\nDec,200,,8,16\nJan,300,,,32\n",
    ["with totals and zeros"] = "Ship "
      .. "month,Qty,2021-02,2021-03,2021-04,Total\n2021-01,100,1,2,4,7\n"
      .. "2021-02,200,0,8,16,24\n2021-03,300,0,0,32,32\nTotal,600,1,10,52,63\n",
    ["newest first, with its own month empty"] = "Sold;Month;Jan-21;Feb-21;Mar-21;Apr-21\n300;Mar-21;;;;32\n"
      .. "200;Feb-21;;;8;16\n100;Jan-21;;1;2;4\n",
    ["with dates"] = "Date,Shipped,2/1/2021,3/1/2021,4/1/2021\n1/1/2021,100,1,2,4\n2/1/2021,200,,8,16\n"
      .. "3/1/2021,300,,,32\n",
    ["in quarters"] = "Quarter,Shipped,Q4 2020,Q1 2021,Q2 2021\nQ3 2020,100,1,2,4\nQ4 2020,200,-,8,16\nQ1 "
      .. "2021,300,-,-,32\n",
    ["with numbered periods and no labels"] = "Ship,Month1,Month2,Month3\n100,1,2,4\n200,*,8,16\n300,*,*,32\n",
    ["with months to come"] = "Month,Feb,Mar,Apr,May,Sold,Remarks\nJan,1,2,4,,100,\nFeb,,8,16,,200,late\n"
      .. "Mar,,,32,,300,\n",
    ["by age from 0"] = "Month,Shipped,0,1,2,3\n1,100,0,1,2,4\n2,200,0,8,16,\n3,300,0,32,,\n,600,0,41,18,4\n",
    ["by age"] = "Returns\nLot,Shipped,1,2,3\nA,100,1,2,4\nB,200,8,16,\nC,300,32,,\n",
    ["by age, filled with zeros"] = "Month,Shipped,1,2,3\n1,100,1,2,4\n2,200,8,16,0\n3,300,32,0,0\n",
  } do
    it("is read " .. title, function() assert.same({ { 41, 18, 4 }, { 268, 176, 93 } }, totals(text)) end)
  end

  it(
    "allows for a month without a shipment",
    function()
      assert.same({ { 33, 2, 4 }, { 268, nil, 93 } }, totals("Month,Sold,Feb,Mar,Apr\nJan,100,1,2,4\nMar,300,,,32\n"))
    end
  )

  it("is recognised, and refused where it cannot be right", function()
    refuses(function() read("Month,Shipped,1,2\n1,100,1,2\n2,200,8,\n") end, 'layout = "nevada"')
    refuses(function() read("Month,Sold,Feb,Mar\nJan,2,1,2\n", NEVADA) end, "row 2", "more units came back")
    refuses(
      function() read("Month,Sold,Feb,Mar\nJan,9,1,2\nApr,9,1,0\n", NEVADA) end,
      "row 3",
      "before they were shipped"
    )
    refuses(function() read("Month,Sold,Feb,Apr\nJan,9,1,2\n", NEVADA) end, "none left out")
    refuses(function() read("Month,Sold,May,Jun\nJan,9,1,2\n", NEVADA) end, "earlier ones are unknown")
    refuses(function() read("Month,Sold,1,2\n1,9,1,2\n2,9,0,3\n", NEVADA) end, "periods")
  end)
end)
