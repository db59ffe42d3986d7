local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

local function read(text, options)
  return lt.read_data(support.folder { ["data.csv"] = text } .. "/data.csv", options)
end

-- An exponential's fitted mean is the total time over the failures, so these four figures pin the data.
local function summary(data)
  return {
    data.units,
    data.failed,
    data.failures[1],
    lt.fit { distribution = lt.exponential, data = data }.life.mean * data.failed,
  }
end

local CLEAN, EXPECTED = "time,status\n1200.5,1\n300,0\n40,1\n", { 3, 2, 1200.5, 1540.5 }

local function utf16(text, order)
  return (
    text:gsub(utf8.charpattern, function(character) return string.pack(order .. "I2", utf8.codepoint(character)) end)
  )
end

describe("read_data reads the same data from", function()
  for title, case in pairs {
    ["clean CSV"] = { CLEAN },
    ["a Markdown fence"] = { "```csv\n" .. CLEAN .. "```\n" },
    ["tabs"] = { (CLEAN:gsub(",", "\t")) },
    ["semicolons and decimal commas"] = { "time;status\n1200,5;1\n300;0\n40;1\n" },
    ["Excel's separator hint"] = { "sep=;\ntime;status\n1.200,5;1\n300;0\n40;1\n" },
    ["columns of spaces"] = { "  Time (h) Status\n  1200.5 F\n   300 S\n    40 F\n" },
    ["aligned columns with spaces in their names"] = {
      "Failure time   Is censored\n1 200,5        no\n300            yes\n40             no\n",
    },
    ["a bare list with plus signs"] = { "1200.5\n300+\n40" },
    ["a list on one line"] = { "1200.5, 300+, 40\n" },
    ["no header, and status words"] = { "1200.5,F\n300,S\n40,F\n" },
    ["no header, and numbered columns"] = { "1,1200.5\n0,300\n1,40\n", { time = 2, status = 1, failed = { 1 } } },
    ["quotes and thousands"] = { '"time","status","note"\n"1,200.5","1","a, ""b""\nc"\n"300","0","d"\n"40","1","e"\n' },
    ["apostrophes and exponents"] = { "time;status\n1'200.5;1\n3E+02;0\n4.0e1;1\n" },
    ["no-break spaces"] = { "time;status\n1\u{A0}200,5\u{A0};1\n300;0\n40;1\n" },
    ["Windows line ends"] = { (CLEAN:gsub("\n", "\r\n")) },
    ["old Mac line ends"] = { (CLEAN:gsub("\n", "\r")) },
    ["a UTF-8 mark"] = { "\xEF\xBB\xBF" .. CLEAN },
    ["UTF-16 with a mark"] = { "\xFF\xFE" .. utf16(CLEAN, "<") },
    ["big-endian UTF-16 without one"] = { utf16(CLEAN, ">") },
    ["Windows-1252"] = {
      "Dur\xE9e,\xC9tat\n1200.5,cass\xE9\n300,bon\n40,cass\xE9\n",
      { time = "Durée", status = "État", failed = { "cassé" } },
    },
    ["titles, comments, and empty rows and columns"] = {
      "Rig 4, lot B\n\n# exported\n,TIME [h],,Status,\n,1200.5,,1,\n,,,,\n# paused\n,300,,0,\n,40,,1,\n\n",
    },
    ["a row of units"] = { "time,status\nh,-\n1200.5,1\n300,0\n40,1\n" },
    ["F and C"] = { "Hours,Censor\n1200.5,f\n300,C\n40,F\n" },
    ["words"] = { "cycles,outcome\n1200.5,Failure\n300,running\n40,FAILED\n" },
    ["yes and no under failed"] = { "age,failed\n1200.5,yes\n300,No\n40,Y\n" },
    ["true and false under event"] = { "t,event\n1200.5,TRUE\n300,false\n40,true\n" },
    ["1 for a survivor under censored"] = { "time,censored\n1200.5,0\n300,1\n40,0\n" },
    ["codes 1 and 2, settled by failed"] = { "time,status\n1200.5,2\n300,1\n40,2\n", { failed = { 2 } } },
    ["a mark on failures only"] = { "time,failed\n1200.5,x\n300,\n40,x\n", { failed = { "x" } } },
    ["counts, with a row of none"] = { "time,status,qty\n1200.5,F,1\n300,S,1\n77,F,0\n40,F,1\n" },
    ["failures beside suspensions"] = { "Failures,Suspensions\n1200.5,300\n40,\n" },
    ["numbers failed and suspended"] = { "time,failures,suspensions\n1200.5,1,0\n300,0,1\n40,1,\n" },
    ["equal ends, and an open one"] = { "lower,upper\n1200.5,1200.5\n300,Inf\n40,40\n" },
    ["equal ends with a status"] = { "lower,upper,event\n1200.5,1200.5,Exact\n300,300,Right\n40,40,Exact\n" },
    ["Minitab's start and end"] = { "Start,End\n1200.5,1200.5\n300,*\n40,40\n" },
    ["serial numbers and row numbers"] = { ",Serial,Operating hours,State\n0,#17,1200.5,F\n1,#5,300,S\n2,#9,40,F\n" },
  } do
    it(title, function() near(EXPECTED, summary(read(case[1], case[2]))) end)
  end

  it(
    "standard input",
    function()
      assert.equal("2\n", support.succeeds("printf '5\\n7+\\n9\\n' | lifetest -e 'print(read_data(\"-\").failed)'"))
    end
  )
end)

describe("read_data", function()
  it("reads the numbers of the papers", function()
    assert.same({ 2467263.2, 1002.4, 661.1 }, read("2,467,263.2\n1,002.4\n661.1\n").failures)
    assert.same({ 467.02, 478.44 }, read("467,02\n478,44\n").failures)
    assert.same({ 1234567, 0.1 + 0.2 }, read('time\n"12,34,567"\n0.30000000000000004\n').failures)
  end)

  it("decides the decimal mark for the whole file, or asks", function()
    assert.same({ 1.234, 0.5 }, read("time\n1,234\n0,5\n").failures)
    assert.same({ 1234, 0.5 }, read("time\n1,234\n0.5\n").failures)
    assert.same({ 1.234 }, read("time,status\n1.234,1\n").failures)
    refuses(function() read("time\n12\n1,234\n") end, "row 3", '"1,234" could be 1234 or 1.234', "decimal")
    refuses(function() read("time;status\n1.234;1\n") end, "decimal")
    refuses(function() read("time;status\n1.5;1\n2,5;1\n") end, "row 3", "row 2")
    refuses(function() read("120,3\n150,2\n") end, "one number or several")
    assert.same(
      { { 1.234 }, { 1234 } },
      { read("time\n1,234\n", { decimal = "," }).failures, read("time\n1,234\n", { decimal = "." }).failures }
    )
  end)

  it("reads intervals as life_data does", function()
    local given =
      lt.life_data { intervals = { { 0, 10, count = 2 }, { 10, 20, count = 3 }, { 0, 15 } }, suspensions = { 30 } }
    local data = read("left,right,status,n\n,10,Left,2\n10,20,Interval,3\n15,15,Left,1\n30,,Right,1\n")
    near(
      lt.fit { distribution = lt.weibull, data = given }.log_likelihood,
      lt.fit { distribution = lt.weibull, data = data }.log_likelihood
    )
  end)

  it("reads stresses, with their units", function()
    local data = read(
      "Oven (°F),kV,time\n212,1,100\n212,1,400\n392,1,10\n392,1,40\n",
      { stresses = { heat = { "oven", unit = lt.fahrenheit }, volts = "kV" } }
    )
    local model = lt.accelerate {
      distribution = lt.lognormal,
      data = data,
      laws = { heat = lt.arrhenius, volts = lt.inverse_power { exponent = 1 } },
      use = { heat = lt.celsius(100), volts = 1 },
    }
    near({ 200, math.log(10) / (1 / 373.15 - 1 / 473.15) }, { model.life.median, model.coefficients.heat })
    support.contains(support.warnings(lt.fit { distribution = lt.weibull, data = data }), "several levels of heat")
  end)

  it("says how it understood the file, in its text and in every report", function()
    local data = read("Lot 7\ntime,censored,note\n5,0,a\n7,1,b\n9,0,c\n")
    local parts = {
      "2 failures, 1 suspension",
      'time from column 1 ("time")',
      "0 = failed, 1 = suspended",
      'not used: "note"',
      "1 title row",
    }
    support.contains(tostring(data):gsub("%s+", " "), table.unpack(parts))
    support.contains(
      lt.plan "p" { distribution = lt.weibull, data = data }:report():gsub("%s+", " "),
      table.unpack(parts)
    )
  end)

  for word, case in pairs {
    ["failed = {"] = { "time,censor\n5,0\n7,1\n" },
    ["tools use in different ways"] = { "time,status\n5,1\n7,2\n" },
    ['"odd" in row 3 is not a known status'] = { "time,status\n5,F\n7,odd\n" },
    ["no row has a value listed"] = { "time,status\n5,A\n7,B\n", { failed = { "F" } } },
    ["could be a status"] = { "time,flag\n5,0\n7,1\n" },
    ['Column 2 ("mark") is not used'] = { "time,mark\n5,x\n7,\n" },
    ['Column 2 ("notes") is not used'] = { "time,notes\n5,cracked\n7,removed intact\n9,worn\n" },
    ["could be a count"] = { "time,status,pieces\n5,F,3\n7,S,12\n" },
    ["could be the time"] = { "hours,cycles\n5.5,100.5\n7,200\n" },
    ["could be the status"] = { "time,failed,event\n5,1,1\n7,0,1\n" },
    ["could enclose each failure"] = { "start,end\n5,9\n7,12\n" },
    ['row 3, column 1 ("time"): a time must be positive, not "0"'] = { "time\n5\n0\n" },
    ['not "-7"'] = { "time\n5\n-7\n" },
    ['row 2, column 1 ("time"): "n/a" is not a number'] = { "time,status\nn/a,failed\n5,failed\n" },
    ['row 1, column 1: "NaN" is not'] = { "NaN\n5\n7\n" },
    ['row 1, column 1: "12O" is not'] = { "12O\n5\n7\n" },
    ['"#N/A" is not a number'] = { "time,status\n5,F\n#N/A,F\n" },
    ['row 3, column 2 ("status"): the cell is empty'] = { "time,status\n5,F\n7,\n" },
    ["more cells than"] = { "status,time\nF,1,200\nS,300\n" },
    ["spaces do not show"] = { "failures  suspensions\n5  7\n   9\n" },
    ["row 1: a quote opens"] = { '"life\n5\n7\n' },
    ["quote opens here"] = { 'time,note\n5,"a\n7,b\n9,"\n' },
    ["is no unit"] = { "unit,time\nA,5\nB,7\nTotal,12\n" },
    ['"MTBF" marks'] = { "unit,time\n1,5\n2,7\nMTBF,6\n" },
    ['"Mean life:" marks'] = { "unit,time\n1,5\n2,7\nMean life:,6\n" },
    ["a label or a comment"] = { "unit,time\n1,5\n#2,7\n3,9\n" },
    ['"120,300,500" could be one number or several'] = { "120,300,500\n" },
    ['"120 300 500" could be one number or several'] = { "120 300 500\n610 720 850\n" },
    ['("remarks") is not used'] = { "time,remarks\n5,\n9,DNF\n7,\n" },
    ['failed = { "Fail" }'] = { "time,result\n9,Pass\n5,Fail\n" },
    ['failed = { "NOK" }'] = { "time,result\n9,OK\n5,NOK\n" },
    ["title says fahrenheit"] = { "time,Temp (°F)\n5,185\n", { stresses = { heat = { "Temp", unit = lt.celsius } } } },
    ["stands above the header"] = { "5,1\ntime,status\n7,1\n" },
    ["marks a survivor"] = { "time,status\n5+,F\n" },
    ["whole number"] = { "time,count\n5,1.5\n" },
    ["below the lower end"] = { "lower,upper\n9,5\n" },
    ["contradicts"] = { "lower,upper,status\n5,9,Right\n" },
    ["absolute zero"] = { "time,oven\n5,-300\n", { stresses = { heat = { "oven", unit = lt.celsius } } } },
    ["did you mean 'Hours'"] = { "Hours\n5\n", { time = "Huors" } },
    ["no data"] = { "time,status\n" },
    ["zero byte"] = { "time\n5\n\0\n7\n" },
    ["Save it as .xlsx or CSV"] = { "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1" },
    ["row 2: the line is longer than the limit of 1 MiB"] = { "time\n" .. ("5"):rep(1 << 20 | 1) .. "\n" },
  } do
    it("refuses with the file and the cause: " .. word, function()
      refuses(function() read(case[1], case[2]) end, "data.csv", word)
    end)
  end

  it("warns of a sum or a mean below the times, and of numbers that might be lists", function()
    support.contains(support.warnings(read("hours\n100\n200\n350\n650\n216.7\n")), "650, near the end, is the sum")
    support.contains(support.warnings(read("unit,hours\n1,100\n2,200\n3,350\n,216.7\n")), "is the mean")
    support.contains(support.warnings(read("2,467,263\n1,574,362\n")), "was read as one number")
    assert.same({}, read("hours\n100\n100\n100\n100\n").warnings)
  end)

  it("only warns of an unused column once its role is settled, and not at all once it is ignored", function()
    support.contains(support.warnings(read("time,status,flag\n5,F,0\n7,S,1\n")), "could be a status")
    support.contains(support.warnings(read("time,pieces\n5,3\n7,12\n", { count = false })), "could be a count")
    assert.same({}, read("time,flag\n5,0\n7,1\n", { ignore = { "flag" } }).warnings)
  end)

  it("refuses endless input, and more than 50 million rows #once", function()
    refuses(function() lt.read_data("/dev/zero") end, "1 MiB")
    support.contains(support.shell("yes 5 | lifetest -e 'read_data(\"-\")'").err, "50 million rows")
    local long_rows = ("yes %s,1 | lifetest %%s -e 'read_data(\"-\")'"):format(("5"):rep(300))
    support.contains(support.shell(long_rows:format("--max-memory 3G")).err, "limit of 2 GiB")
    support.contains(support.shell(long_rows:format("--max-memory 40M")).err, "had not ended", "limit on memory")
  end)

  it("gives the same results under a German locale #once", function()
    local folder = support.folder {
      ["data.csv"] = CLEAN,
      ["script.lua"] = [[
      if arg[1] then assert(os.setlocale(arg[1])) assert(tostring(1.5) == "1,5") end
      local plan = plan "p" { distribution = weibull, data = read_data("data.csv"),
        hypotheses = { h1 = exponential { mean = 55.5 }, producer_risk = 0.05, consumer_risk = param("risk", 0.1),
          log_file = "log.csv" },
        observations = { 100.25 } }
      print(plan:report("json"), plan:report("html"), plan:report("csv"),
        read_data("log.csv"):json():match("reading.*"))]],
    }
    support.succeeds("localedef -i de_DE -f UTF-8 ./de", folder)
    assert.equal(
      support.succeeds("lifetest --set risk=0.2 script.lua && rm log.csv", folder),
      support.succeeds("LOCPATH=. lifetest --set risk=0.2 script.lua de", folder)
    )
  end)
end)
