-- Every layout below holds the same readings, which are written out in ROWS.
local lt = require "lifetest"
local support = require "support"

local ROWS = {
  { unit = "A", time = 0, value = 10 },
  { unit = "A", time = 250, value = 9.5 },
  { unit = "A", time = 500, value = 9.25 },
  { unit = "B", time = 0, value = 10.5 },
  { unit = "B", time = 500, value = 9.75 },
}

local function read(text, options) return lt.read_measurements({ text = text }, options) end

describe("measurements", function()
  it("are sorted by unit and then by time", function()
    local data = lt.measurements { ROWS[3], ROWS[5], ROWS[1], ROWS[4], ROWS[2] }
    assert.same(ROWS, data.rows)
    assert.same({ 2, 5, 500 }, { data.units, data.readings, data.longest_time })
  end)

  for name, case in pairs {
    ["a missing value"] = { { ROWS[1], { unit = "A", time = 1 } }, "rows[2]", "'value' is missing" },
    ["a negative time"] = { { { time = -1, value = 1 } }, "rows[1].time" },
    ["a unit in only some rows"] = { { { time = 0, value = 1 }, ROWS[1] }, "rows[2]", "unit" },
    ["a unit whose stress changes"] = {
      { support.with(ROWS[1], { load = 1 }), support.with(ROWS[2], { load = 2 }) },
      "must stay at one stress",
    },
    ["an empty list"] = { {}, "a list of readings" },
  } do
    it("refuse " .. name, function()
      support.refuses(function() lt.measurements(case[1]) end, table.unpack(case, 2))
    end)
  end
end)

describe("read_measurements", function()
  for name, text in pairs {
    ["the long form"] = "Lamp,Hours,Lumens\nA,0,10\nB,0,10.5\nA,250,9.5\nB,250,\nA,500,9.25\nB,500,9.75\n",
    ["decimal commas"] = "Wert;Serial;Time (h)\n10;A;0\n9,5;A;250\n9,25;A;500\n10,5;B;0\n9,75;B;500\n",
    ["a column for each unit"] = "hours,A,B,Mean\n0,10,10.5,10.25\n250,9.5,*,9.5\n500,9.25,9.75,9.5\n",
    ["a column for each time"] = "unit,0,250,500\nA,10,9.5,9.25\nB,10.5,,9.75\n",
    ["times with their unit"] = "Lamp\t0 h\t250 h\t500 h\nA\t10\t9.5\t9.25\nB\t10.5\t\t9.75\n",
  } do
    it("reads " .. name, function() assert.same(ROWS, read(text).rows) end)
  end

  it(
    "names the columns that it leaves out",
    function() support.contains(read("hours,A,B,Mean\n0,1,3,2\n9,2,4,3\n").source.reading, 'not used: "Mean"') end
  )

  it("leaves out a row that sums up the units, and says so", function()
    local data = read "unit,0,250,500\nA,10,9.5,9.25\nB,10.5,,9.75\nAverage,10.25,9.5,9.5\n"
    assert.same({ ROWS, { "summary_row" } }, { data.rows, data.warning_codes })
  end)

  it("reads units that are titled by numbers", function()
    local data = read "hours,101,102,103\n0,10,11,12\n250,9,10,11\n"
    assert.same({ unit = "102", time = 250, value = 10 }, data.rows[4])
  end)

  it("reads a destructive test, and mentions a stress that is not used", function()
    local text = "Temp (C),Weeks,Strength\n80,1,9.1\n80,1,9.3\n80,4,8.2\n95,1,8.5\n95,4,6.9\n95,4,7.2\n"
    assert.same({ false, "unused_stress" }, { read(text).is_repeated, read(text).warning_codes[1] })
    local data = read(text, { stresses = { temperature = { "Temp (C)", unit = lt.celsius } } })
    assert.same({ 95, "weeks", 0 }, { data.rows[6].temperature.celsius, data.source.time_unit, #data.warnings })
  end)

  it("asks which of two columns is the value", function()
    local text = "unit,hours,wear,mass\nA,0,0.1,5.5\nA,9,0.4,5.2\nB,0,0.2,5.6\nB,9,0.6,5.1\n"
    support.refuses(function() read(text) end, 'value = "wear"', 'value = "mass"')
    assert.equal(5.1, read(text, { value = "mass" }).rows[4].value)
  end)

  it("names the cell that is no number", function()
    support.refuses(function() read "unit,hours,wear\nA,0,0.1\nA,9,<0.2\nB,0,0.2\nB,9,0.6\n" end, "row 3", "<0.2")
  end)
end)

describe("measurements in percent", function()
  local function read_text(text) return lt.read_measurements { text = text } end

  it("are the numbers shown, in every layout and with either decimal mark", function()
    for _, text in ipairs {
      "Serial,Hours,Light\nA,0,99.5%\nA,100,97%\nB,0,100%\nB,100,96.25%\nB,200,*\n",
      "Hours;A;B\n0;99,5 %;100 %\n100;97 %;96,25 %\n",
      "Serial,0 h,100 h\nA,99.5%,97%\nB,100%,96.25%\n",
    } do
      local data = read_text(text)
      assert.same({ 99.5, 97, 100, 96.25 }, data._values)
      support.contains(data.source.reading, "in percent")
    end
  end)

  it("are refused beside values that have no percent sign", function()
    assert.is_false((pcall(read_text, "Serial,Hours,Light\nA,0,99.5%\nA,100,0.97\nB,0,100%\nB,100,96%\n")))
    support.contains(tostring(select(2, pcall(read_text, "Hours,A,B\n0,99%,1\n100,97%,0.96\n"))), "percent signs")
  end)
end)
