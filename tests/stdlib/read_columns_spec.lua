-- Which column has which role. The expected rows are those of each file, read by eye.
local lt = require "lifetest"
local support = require "support"
local contains, refuses, warnings = support.contains, support.refuses, support.warnings

local function read(text, options)
  return lt.read_data(support.folder { ["data.csv"] = text } .. "/data.csv", options)
end

-- Runs the call that a message ends with.
local function pasted(message)
  return assert(load("return " .. message:match(".*(read_data%(.*)"), "pasted", "t", lt))()
end

describe("the life's column", function()
  it("is the one that names a life, with a warning of its rival", function()
    for header, rival in pairs {
      ["Hold time,Megacycles"] = "Hold time",
      ["Down time,km"] = "Down time",
      ["Mileage,Running hours"] = "Mileage",
    } do
      local data = read(header .. "\n1.5,70.5\n2.5,90.5\n")
      assert.same({ 70.5, 90.5 }, data.failures)
      contains(warnings(data), rival, "could be the time")
      assert.same({}, pasted(data.warnings[1]).warnings)
    end
  end)

  it("may be titled with a digit, aligned by tabs, or shorter than its neighbour", function()
    assert.same({ 5, 7 }, read("Bench 12\n5\n7\n").failures)
    assert.same({ 5, 12345678 }, read("life\t\tstatus\n5\t\tF\n12345678\tF\n").failures)
    assert.same({ 5 }, read("Mill A,Mill B\n5,8\n,19\n", { time = "Mill A", count = false }).failures)
    refuses(function() read("Mill A,Mill B\n,8\n5,9\n", { time = "Mill A", count = false }) end, "row 2", "empty")
    refuses(function() read("unit,hours\n1,5\n2,\n") end, "row 3", "empty")
  end)

  it("gives its unit, which a plan must not contradict", function()
    local data = read("Life (h)\n5\n7\n")
    assert.equal("hours", data.source.time_unit)
    contains(warnings(lt.plan "p" { time_unit = "cycles", distribution = lt.weibull, data = data }), "not converted")
  end)
end)

describe("a column that changes the meaning", function()
  it("makes intervals of a last inspection", function()
    local rows =
      read("Number in State,Last Inspected,State F or S,State End Time\n2,10,F,20\n1,30,F,30\n4,30,S,40\n").rows
    assert.same({
      { status = "failed", time = 30, count = 1 },
      { status = "suspended", time = 40, count = 4 },
      { status = "interval", lower = 10, upper = 20, count = 2 },
    }, rows)
  end)

  it("gives the entry age, unless it numbers the rows", function()
    assert.equal(3, read("Age at entry,Exit age\n3,8\n0,9\n").rows[1].entry)
    assert.is_nil(read("Entry,Hours\n1,8\n2,9\n3,12\n").rows[1].entry)
    refuses(function() read("entry,time\n9,8\n2,5\n") end, "row 2", "entry = false")
    refuses(function() read("time,Truncation\n9,left\n5,left\n") end, "truncation, which is not censoring")
  end)

  it("may be how many of a count failed", function()
    local text = "Hours,Units,Failed\n10,5,0\n20,8,1\n"
    contains(warnings(read(text)), 'count = "Units", failures = "Failed"')
    local data = read(text, { failures = "Failed", count = "Units" })
    assert.same({ 13, 1, {} }, { data.units, data.failed, data.warnings })
    refuses(function() read("Hours,Units,Failed\n10,5,0\n20,8,3\n") end, "3 failures, 10 survivors", "inspected")
  end)

  it("may be how many were found failed", function()
    local data = read("hours,inspected,failed\n10,5,2\n", { failures = 3, count = 2, layout = "inspected" })
    assert.same(
      { { status = "suspended", time = 10, count = 3 }, { status = "interval", lower = 0, upper = 10, count = 2 } },
      data.rows
    )
  end)

  it(
    "is missed aloud, where runouts are not marked",
    function() contains(warnings(read("cycles\n5e6\n1e7\n1e7\n1e7\n")), "runouts") end
  )

  it("tells survivors by their lack of a mode", function()
    local data = read("time,Failure mode\n5,crack\n9,None\n7,leak\n8,\n6,unknown\n")
    assert.same({ { 9, 8 }, { "crack", "leak", "unknown" } }, { data.suspensions, data.modes })
    contains(warnings(data), "taken as a survivor")
    assert.equal(2, read("time,status,why\n5,F,a\n9,F,\n7,S,b\n", { mode = "why" }).failed)
  end)
end)

describe("doubtful columns", function()
  it("are all named at once, with the options that settle each", function()
    local text = "hours,dwell time,depth,pieces,result\n5.5,100.5,30,4,Pass\n7,200.5,50,9,Fail\n"
    local _, message = pcall(read, text)
    contains(message, '"dwell time"', '"depth"', '"pieces"', '"result"', "count = false")
    local data = read(text, { failed = "Fail", time = "hours", count = false, ignore = { "depth", "pieces" } })
    assert.same({ { 7 }, {} }, { data.failures, data.warnings })
  end)

  it("that look like a group or a mode are mentioned by a fit", function()
    local data = read("time,status,Supplier,Cause\n5,F,A,x1\n9,F,B,x2\n7,F,A,x1\n8,S,B,\n")
    assert.same({}, data.warnings)
    contains(warnings(lt.fit { distribution = lt.weibull, data = data }), 'group = "Supplier"', 'mode = "Cause"')
  end)
end)

describe("text from a file", function()
  it("can be a factor of a robust design", function()
    local data = read("alloy,time\nsoft,10\nsoft,30\nhard,20\nhard,21\n", { stresses = { alloy = "alloy" } })
    assert.equal("hard", lt.robust_design { data = data }.setting.alloy)
    refuses(
      function()
        lt.accelerate { distribution = lt.weibull, data = data, laws = { alloy = lt.log_linear }, use = { alloy = 1 } }
      end,
      "holds text"
    )
  end)

  it(
    "is marked as UTF-8 in a CSV report",
    function() assert.equal("\u{FEFF}", lt.plan "5 µm" {}:report("csv"):sub(1, 3)) end
  )
end)
