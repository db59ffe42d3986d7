-- Tables of counts by inspection, and times of day. The expected rows are worked out from each text, row by row.
local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

local function read(text, options) return lt.read_data({ text = text }, options) end

local function readouts(text, options) return read(text, support.with({ layout = "readouts" }, options)) end

local function listed(data)
  local rows = {}
  for i, row in ipairs(data.rows) do
    rows[i] = row.upper and ("%d in %g-%g"):format(row.count, row.lower, row.upper)
      or ("%d at %g"):format(row.count, row.time)
  end
  return table.concat(rows, ", ")
end

describe("a table of readouts", function()
  local EXPECTED = "15 at 500, 2 in 0-100, 3 in 250-500"

  for title, case in pairs {
    ["the units at the start"] = { "Hours,Failed\n100,2\n250,0\n500,3\n", { units = 20 } },
    ["cumulative failures"] = { "Hours,Failures\n100,2\n250,2\n500,5\n", { units = 20, cumulative = true } },
    ["the units on test"] = { "Hours,Tested,Failed\n100,20,2\n250,18,\n500,18,3\n" },
    ["the sample size in each row"] = { "Hours,Sample size,Failed\n100,20,2\n250,20,0\n500,20,3\n" },
    ["the units taken off"] = { "Hours,Failures,Suspensions\n100,2,0\n250,0,0\n500,3,15\n" },
    ["the units left"] = { "Hours,Failed,Left\n100,2,18\n250,0,18\n500,3,15\n", { remaining = "Left" } },
    ["the units left alone"] = { "Hours,Good\n0,20\n100,18\n250,18\n500,15\n", { remaining = "Good" } },
  } do
    it("is read with " .. title, function() assert.equal(EXPECTED, listed(readouts(case[1], case[2]))) end)
  end

  it("takes units that are missing from the next inspection as taken off", function()
    local data = readouts "Hours,Tested,Failed\n100,20,2\n250,12,1\n"
    assert.equal("6 at 100, 11 at 250, 2 in 0-100, 1 in 100-250", listed(data))
  end)

  it("starts again for each group or stress", function()
    local text = "kV,Hours,Failed\n5,100,1\n5,200,2\n9,100,4\n"
    for _, options in ipairs { { group = "kV" }, { stresses = { volts = "kV" } } } do
      local data = readouts(text, support.with(options, { units = 10 }))
      assert.equal("7 at 200, 6 at 100, 1 in 0-100, 2 in 100-200, 4 in 0-100", listed(data))
    end
    refuses(function() readouts(text, { units = 10 }) end, "row 4", "not after the one above")
  end)

  it("is offered for a column that counts failures, and never assumed", function()
    local text = "Week,Failures,Alive\n1,4,46\n2,3,43\n4,6,37\n"
    local reading = lt.examine_data { text = text }.doubts[1].readings[1]
    assert.equal("37 at 4, 4 in 0-1, 3 in 1-2, 6 in 2-4", listed(read(text, reading.options)))
    local cracks = lt.examine_data { text = "Hours,Cracked,Of\n100,0,50\n200,3,50\n400,2,50\n" }.doubts[1].readings
    local flags = {}
    for _, each in ipairs(cracks) do
      flags[each.flags] = each.yields
    end
    support.contains(flags["--set count=Of --set failures=Cracked --set layout=readouts"], "5 failures, 45 survivors")
    local survivors = read "Hours,Failures,Survivors\n10,4,46\n20,3,43\n40,6,37\n"
    assert.same({ "failure_counts" }, survivors.warning_codes)
  end)

  it("is refused where its numbers cannot be", function()
    refuses(function() readouts "Hours,Failed\n100,2\n" end, "how many units")
    refuses(function() readouts("Hours,Failed\n100,2\n200,4\n", { units = 5 }) end, "row 3", "still running")
    refuses(function() readouts "Hours,Tested,Failed\n100,9,2\n200,8,0\n" end, "row 3", "still running")
    refuses(function() readouts("Hours,Failed\n1,2\n2,1\n", { units = 5, cumulative = true }) end, "not cumulative")
    refuses(function() read("Hours\n5\n", { units = 5 }) end, "readouts")
  end)
end)

describe("a time of day", function()
  local function dated(row) return read("Start;End\n" .. row .. "\n") end

  it("may have a column of its own, beside its date or named like it", function()
    near({ 1.25 }, read("Start,Time,End,Time\n2020-01-01,06:00,2020-01-02,12:00 PM\n").failures)
    near({ 1.25 }, read("Start date,End date,End time,Start time\n2020-01-01,2020-01-02,12:00,6:00:00\n").failures)
    local text = "Start,End,a,b\n2020-01-01,2020-01-02,06:00,12:00\n"
    near({ 1.25 }, read(text, { started_time = "a", ended_time = "b" }).failures)
    assert.same({ "time_of_day" }, read("Start,End,Downtime\n2020-01-01,2020-01-02,06:00\n").warning_codes)
    refuses(function() read "Start,Time,End\n2020-01-01,25:00,2020-01-02\n" end, '"25:00" has no possible time')
  end)

  it("at the start alone leaves a failure on that day between 0 and 1", function()
    assert.equal("1 in 0-1", listed(dated "2020-01-01 14:00;2020-01-01"))
    assert.equal("1 in 0-1", listed(dated "2020-01-01T23:00-05:00;2020-01-01"))
    assert.equal("1 at 0", listed(read "Start,End,Status\n2020-01-01 14:00,2020-01-01,S\n"))
    refuses(function() dated "2020-01-01 14:00;2020-01-01 09:00" end, "before the unit's start")
    refuses(function() dated "2020-01-02 00:30;2020-01-01" end, "before the unit's start")
  end)

  it("is refused if it cannot be", function()
    for time in ("24:30 24:00:01 12:60 12:00:60 12:30: 12:00+14:30 12:00-13:00 12:00+01:75 12:00+01:5"):gmatch "%S+" do
      refuses(function() dated("2020-01-01;2020-01-05T" .. time) end, "row 2", "no possible time of day")
    end
    near({ 1, 1 }, dated("2016-12-31;2016-12-31T24:00\n2016-12-31;2016-12-31T23:59:60Z").failures)
  end)
end)
