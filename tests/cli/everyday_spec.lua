-- The everyday jobs, each done with a data file and flags alone.
local json = require "dkjson"
local support = require "support"
local contains, lacks, near, shell = support.contains, support.lacks, support.near, support.shell

local MILES = { 12000, 18500, 23000, 27100, 31000, 34800, 41000 }
local FILES = {
  ["miles.csv"] = "Miles\n" .. table.concat(MILES, "\n"),
  ["skewed.csv"] = "Hours\n"
    .. ("1075 1125 1160 1189 1215 1239 1262 1284 1306 1328 1350 1373 1396 1422 1449 1480 1515 1558 1617 1724"):gsub(
      " ",
      "\n"
    ),
  ["none.csv"] = "Hours,Status\n1000,S\n1000,S\n1200,S\n1500,S\n",
  ["field.csv"] = "Months,Status,Count\n2,F,1\n4,F,2\n7,F,3\n6,S,300\n12,S,450\n",
  ["modes.csv"] = "Hours,Status,Mode\n100,F,seal\n220,F,seal\n310,F,seal\n400,F,shaft\n",
  ["ovens.csv"] = "hours,Temp (C),Lot\n900,80,A\n1100,80,A\n1300,80,A\n9000,80,B\n11000,80,B\n13000,80,B\n"
    .. "90,120,A\n110,120,A\n130,120,A\n900,120,B\n1100,120,B\n1300,120,B\n",
  ["same.csv"] = "Hours\n5\n5\n5\n",
  ["few.csv"] = "Hours,Status\n10,F\n20,S\n30,F\n40,S\n",
  ["odd\u{202E}\u{9B}.csv"] = "Hours\n10\n20\n40\n",
}

describe("with no script #once", function()
  local folder = support.folder(FILES)
  local function command(file, flags) return "lifetest " .. file .. flags:gsub("[^ ]+=[^ ]+", " --set %0") end
  local function plan(file, flags)
    return json.decode(support.succeeds(command(file, flags) .. " --json", folder)).plans[1]
  end
  local function refusal(file, flags) return shell(command(file, flags), folder).err end

  -- The expected shape is the least-squares line of ln t on Benard's median ranks, worked out here.
  it("fits by rank regression", function()
    local n, sx, sy, sxx, sxy = #MILES, 0, 0, 0, 0
    for i, time in ipairs(MILES) do
      local x = math.log(-math.log(1 - (i - 0.3) / (n + 0.4)))
      sx, sy, sxx, sxy = sx + x, sy + math.log(time), sxx + x * x, sxy + x * math.log(time)
    end
    near((n * sxx - sx * sx) / (n * sxy - sx * sy), plan("miles.csv", "method=RRX").results.fit.life.shape, 0.01)
  end)

  -- The exponential's mean is 187400 / 7.
  it("reports the reliabilities and percentiles that are asked for", function()
    local flags = "distribution=exponential reliability_at=1000,5000 percentiles=B2"
    near(math.exp(-5000 * 7 / 187400), plan("miles.csv", flags).results.fit.reliabilities[2].estimate, 1e-6)
    contains(support.succeeds(command("miles.csv", flags), folder), "2% failed")
  end)

  it("advises a flag for a mode with too few failures, and that flag works", function()
    contains(table.concat(plan("modes.csv", "").warnings), "--set shape.shaft=...")
    assert.equal(3, plan("modes.csv", "shape.shaft=3").results.fit.modes.shaft.life.shape)
  end)

  it("holds or estimates a minimum life", function()
    assert.equal(5000, plan("miles.csv", "minimum_life=5000").results.fit.life.location)
    local estimated = plan("skewed.csv", "minimum_life=estimate").results.fit.life.location
    assert.is_true(estimated > 0 and estimated < 1075)
    assert.equal(estimated, plan("skewed.csv", "estimate_location=likelihood").results.fit.life.location)
  end)

  -- The exponential's rate is 6 failures in 7231 months. Under the warranty only the younger units have time left.
  it("forecasts the failures under a warranty", function()
    local forecast = plan("field.csv", "distribution=exponential horizon=9 warranty=12").results.forecast
    near(300 * (1 - math.exp(-6 * 6 / 7231)), forecast.expected, 1e-6)
    assert.equal(12, plan("field.csv", "warranty=12").results.forecast.horizon)
  end)

  -- With no failure in 4700 hours, the bound of the MTBF is 4700 / -ln(1 - C).
  it("judges the data against a requirement, and gives the verdict as its status", function()
    local flags = "distribution=exponential confidence=90% required_mtbf="
    near(4700 / math.log(10), plan("none.csv", flags .. "2000").results.assess.rows[1].lower)
    for expected, arguments in pairs {
      [0] = command("none.csv", flags .. "2000"),
      [4] = command("none.csv", flags .. "2100"),
      [3] = command("miles.csv", "required_life=30000 required_reliability=0.95"),
    } do
      assert.equal(expected, shell(arguments .. " --verdict", folder).status)
    end
    lacks(plan("none.csv", flags .. "2000").summary[2], "95%")
  end)

  -- By the product limit, 3/4 survive the first failure, and half of those the second.
  it(
    "estimates the reliability without a distribution",
    function() near(0.375, plan("few.csv", "method=kaplan_meier").results.survival.steps[2].reliability) end
  )

  -- At 80 degrees the lot A lasts about 1100 hours, and B ten times as long.
  it("judges each group of an accelerated test at use", function()
    local rows = plan("ovens.csv", "use=80 group=Lot required_life=3000").results.assess.rows
    assert.same({ "reject", "accept" }, { rows[1].decision, rows[2].decision })
  end)

  it("never calls miles kilometres", function()
    local report = plan("miles.csv", "time_unit=km")
    assert.same({ "miles", "time_unit_mismatch" }, { report.time_unit, report.warning_codes[1] })
    lacks(table.concat(plan("miles.csv", "time_unit=mi").warning_codes), "time_unit_mismatch")
  end)

  it("writes a plan that gives the same verdict", function()
    local made = command("field.csv", "required_life=2 horizon=6") .. " --plan > made.lua && lifetest made.lua"
    contains(support.succeeds(made, folder), "Accept: the data show")
  end)

  it("says which flag to write instead of a wrong one", function()
    contains(refusal("miles.csv", "b10=500"), "--set required_life=")
    contains(refusal("miles.csv", "required_reliability=0.9"), "add --set required_life=")
    contains(refusal("miles.csv", "reliability_at=1,000"), "none within them")
    contains(refusal("miles.csv", "distribution=lognormal shape=2"), "--set shape does not go with")
    contains(refusal("miles.csv", "method=kaplan_meier horizon=3"), "assumes no distribution")
  end)

  it("warns of a time that a comma may have split in two", function()
    local function printed(times) return support.succeeds(command("miles.csv", "reliability_at=" .. times), folder) end
    contains(printed("12,500"), "12,500 was read as two times")
    lacks(printed("250,500,12500"), "two times")
  end)

  it(
    "names the file in an error, and no plan or step",
    function() contains(refusal("same.csv", ""), "lifetest: same.csv: fit: the data do not determine the shape") end
  )

  it("names no option of a script when the stress is wrong", function()
    contains(refusal("ovens.csv", "use=40 stress=Oven"), 'the --set value "Oven" names no column')
    contains(refusal("ovens.csv", "use=40 unit=kelvin"), "its title says celsius, but you gave --set unit=kelvin")
  end)

  it("explains calibrated bounds once", function()
    local _, count = support.succeeds("lifetest miles.csv", folder):gsub("Calibrated bounds are", "")
    assert.equal(1, count)
  end)

  it("spells out the characters that control a terminal", function()
    lacks(support.succeeds("lifetest odd*.csv --json && lifetest odd*.csv --plan", folder), "\u{202E}", "\u{9B}")
    contains(support.succeeds("lifetest odd*.csv --plan > odd.lua && lifetest odd.lua", folder), "3 failures")
  end)

  it("puts what the REPL computed into its report, beside the plan", function()
    local entries = "miles.csv\nresults.fit:interval { quantile = 0.02 }\n"
      .. "exponential { mean = 2 }:hazard(1)\n:report r.txt\n:report r.json\n"
    support.succeeds(("printf %s | lifetest"):format(support.quote(entries)), folder)
    contains(support.read(folder .. "/r.txt"), "Families", "quantile = 0.02", ":hazard(1)    0.5")
    local saved = json.decode(support.read(folder .. "/r.json"))
    assert.same({ 1, 1, 0.5 }, { #saved.plans, #saved.results, saved.figures[1].value })
  end)
end)
