-- A file of measurements on the command line, and the plans that use measurements.
local support = require "support"

local FILES = {
  ["wide.csv"] = "unit,0,250,500,750\n1,10,9.5,9.2,8.6\n2,10.5,9.9,9.7,9.4\n3,10.2,9.9,9.1,8.9\n4,9.9,9.3,9,8.2\n",
  ["ovens.csv"] = "Temp (C),Weeks,Strength\n80,1,9.1\n80,1,9.3\n80,4,8.2\n95,1,8.5\n95,4,6.9\n95,4,7.2\n",
  ["lives.csv"] = "hours,status\n120,failed\n250,failed\n300,running\n",
}

describe("a file of measurements #once", function()
  local folder = support.folder(FILES)
  local function output(flags) return support.shell("lifetest " .. flags .. " 2>&1", folder).out end

  it(
    "is noticed when it is opened as lives",
    function() support.contains(output "wide.csv", "4 units, 16 readings", "--set threshold") end
  )

  it("becomes a plan that judges a requirement", function()
    local script = output "wide.csv --set threshold=7 --set required_life=500 --plan"
    support.contains(script, 'read_measurements("wide.csv")', "degradation = { threshold = 7 }", "time = 500")
  end)

  it("is not pooled over a stress", function()
    support.contains(output "ovens.csv --set threshold=5", "looks like a stress", "--set use=")
    support.contains(
      output "ovens.csv --set threshold=5 --set use=40 --plan",
      '"destructive"',
      "arrhenius",
      "celsius(40)"
    )
  end)

  it(
    "is not confused with lives that have a minimum",
    function() support.contains(output "lives.csv --set threshold=50", "--set minimum_life") end
  )
end)
