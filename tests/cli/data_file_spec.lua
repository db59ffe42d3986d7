-- The program on a data file, and reports without a plan. An exponential's mean is the total time over the failures.
local json = require "dkjson"
local support = require "support"
local contains, lacks, succeeds = support.contains, support.lacks, support.succeeds

local FILES = {
  ["plain.csv"] = "Hours;Status\n1200,5;F\n2400;F\n3100;F\n5200;F\n8100;S\n",
  ["odd.csv"] = "time,censor\n10,0\n20,0\n30,1\n",
  ["one.csv"] = "Hours,Status\n200,S\n400,S\n500,F\n",
  ["wide.csv"] = "Temp80,Cens80,Temp100,Cens100\n50,1,101,0\n60,1,11,1\n53,0,48,1\n40,1,32,1\n",
  ["modes.csv"] = "Hours,Status,Mode\n100,F,seal\n220,F,shaft\n310,F,seal\n350,F,shaft\n400,S,\n",
  ["lots.csv"] = "life,Supplier\n10,<b>\n20,<b>\n30,<b>\n100,=B\n200,=B\n300,=B\n",
  ["ovens.csv"] = "hours,Temp (C)\n900,80\n1100,80\n1000,80\n90,120\n110,120\n100,120\n",
  ["script.csv"] = "print(1 + 1)",
  ["slip.txt"] = "fit { distribution = weibull data = 1 }",
}

-- Without a script, advice is given as flags.
local function as_in_a_script(text) return (text:gsub("%-%-set (%l+)=%.%.%.", "fixed = { %1 = ... }")) end

describe("lifetest DATA", function()
  local folder = support.folder(FILES)
  local function results(arguments)
    return json.decode(succeeds("lifetest --json " .. arguments, folder)).plans[1].results
  end

  it(
    "says how it read the file, ranks the families, and gives percentiles and a plot",
    function()
      contains(
        succeeds("lifetest plain.csv", folder):gsub("%s+", " "),
        "decimal commas",
        "Fits, best first",
        "Percentiles (hours)",
        "10% failed",
        "Weibull probability paper",
        "percent failed"
      )
    end
  )

  it("takes options by --set, and prints a plan that gives the same", function()
    local options = "--set distribution=exponential --set confidence=0.9 --set side=lower plain.csv"
    local found = results(options)
    support.near({ 20000.5 / 4, 0.9 }, { found.fit.life.mean, found.fit.bounds[1].confidence })
    succeeds("lifetest --plan " .. options .. " > plan.lua", folder)
    local unscripted = json.decode(as_in_a_script(succeeds("lifetest --json " .. options, folder)))
    assert.same(unscripted.plans[1].results, results("plan.lua"))
    contains(support.shell("lifetest --set confidense=0.9 plain.csv", folder).err, "did you mean 'confidence'")
  end)

  it("names the flag that a doubtful file needs", function()
    contains(support.shell("lifetest odd.csv", folder).err, "--set failed=0", "--set failed=1")
    assert.equal(2, results("--set failed=0 odd.csv").fit.data.failed)
  end)

  it("does not choose between two columns that could each be the status", function()
    local asked = support.shell("lifetest --set time=Temp80 wide.csv", folder).err
    contains(asked, "--set status=Cens80", "--set status=Cens100")
    lacks(asked, "If this is what the file means")
  end)

  it("says with flags how to hold a shape, and those flags work", function()
    local function said(arguments) return (succeeds("lifetest " .. arguments, folder):gsub("%s+", " ")) end
    contains(support.shell("lifetest one.csv", folder).err, "--set shape=...")
    contains(support.shell("lifetest --set distribution=lognormal one.csv", folder).err, "--set sigma=...")
    -- With a shape of 1 the scale is the total time over the failures.
    support.near(1100, results("--set shape=1 one.csv").fit.life.scale)
    support.near(0.5, results("--set distribution=lognormal --set sigma=0.5 one.csv").fit.life.sigma)
    contains(said "odd.csv --set failed=0", "If you know the shape, add --set shape=...")
    local pooled = said "modes.csv --set shape=2"
    contains(pooled, "With --set shape, all rows are one sample")
    lacks(pooled, "fit_modes")
    contains(said "modes.csv", "--set shape.seal=...")
  end)

  it("tells groups apart, and keeps their names as text", function()
    support.near(10, results("lots.csv").compare.ratios[1].estimate, 1e-6)
    succeeds("lifetest lots.csv --report r.html --report r.csv --set 'part=<i>' --set signature=true", folder)
    lacks(support.read(folder .. "/r.html"), "<b>", "<i>")
    lacks(support.read(folder .. "/r.csv"), "\n=B")
    contains(support.read(folder .. "/r.html"), "Signed: ___")
  end)

  it("extrapolates a stress once it is told the use", function()
    contains(succeeds("lifetest ovens.csv", folder), "--set use=")
    support.near(
      math.log(10) / (1 / 353.15 - 1 / 393.15),
      results("--set use=40 ovens.csv").accelerate.coefficients.temperature,
      1e-6
    )
  end)

  it("still runs a script, whatever its name, and never writes over its data", function()
    assert.equal("2\n", succeeds("lifetest script.csv", folder))
    contains(support.shell("lifetest slip.txt", folder).err, "slip.txt:1:")
    contains(support.shell("lifetest plain.csv --report plain.csv", folder).err, "cannot write")
  end)

  it("is loaded in the REPL, where its results have a name", function()
    local typed = ":load plain.csv\n:set distribution=exponential\nresults.fit.life.mean\n:save saved.lua\n"
    contains(succeeds("printf '" .. typed .. "' | lifetest", folder), "5000.125")
    contains(succeeds("lifetest saved.lua", folder), "plain.csv")
  end)
end)

describe("a report", function()
  it("needs no plan", function()
    local folder = support.folder()
    succeeds("lifetest --new prst > t.lua && lifetest t.lua --report t.html", folder)
    contains(support.read(folder .. "/t.html"), "Boundaries", "<svg")
    succeeds(
      "printf 'f = fit { distribution = exponential, data = life_data { failures = { 1, 3 } } }\n"
        .. ":report f.md' | lifetest",
      folder
    )
    contains(support.read(folder .. "/f.md"), "exponential, mean 2")
    contains(support.shell("lifetest -e 'x = 1' --report x.html", folder).err, "no plan and no result")
  end)

  it("has paths from its plan's folder, few digits for people, and all for a spreadsheet", function()
    local folder = support.folder {
      ["in/d.csv"] = "time\n1e7\n2e7\n7e7\n",
      ["in/p.lua"] = 'plan "p" { distribution = exponential, data = read_data "d.csv" }',
    }
    local text = succeeds('lifetest "$PWD/in/p.lua" --report r.csv', folder)
    contains(text, "mean 33,330,000", "from d.csv")
    lacks(text, folder)
    contains(support.read(folder .. "/r.csv"), "mean 33333333.33333")
  end)
end)
