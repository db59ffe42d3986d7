-- A file of repairs with dates, on the command line.
local support = require "support"

local ROWS = "A1,2024-01-01,2024-01-11\nA1,2024-01-01,2024-03-01\nB2,2024-02-01,2024-02-06\nB2,2024-02-01,2024-03-09\n"

describe("a file with dates and repeated units #once", function()
  local folder = support.folder {
    ["repairs.csv"] = "System,In service,Repair date\n" .. ROWS,
    ["parts.csv"] = "System,In service,Failure date\n" .. ROWS,
  }
  local function output(flags) return (support.shell("lifetest " .. flags .. " 2>&1", folder).out:gsub("%s+", " ")) end

  it("is analysed as repairs if it speaks of repairs", function()
    support.contains(output "repairs.csv", "read_repairs", "--set as_of=")
    support.contains(output "repairs.csv --set as_of=2024-03-31", "4 repairs of 2 systems, watched up to 90")
  end)

  it(
    "is otherwise fitted as lives, with a warning that offers the other analysis",
    function() support.contains(output "parts.csv", "4 failures", "--set analysis=repairs") end
  )
end)
