-- The ways to a protocol from outside a script: the program's option and the REPL's command.
local support = require "support"

local PLAN = [[
plan "Latch" {
  time_unit = "cycles",
  demonstration = { reliability = 0.9, time = 1e6, confidence = 0.9, shape = 2, units = 5 },
}]]

describe("a protocol", function()
  it("is written by --protocol and by :protocol, with grouped thousands", function()
    local folder = support.folder { ["plan.lua"] = PLAN }
    support.succeeds("lifetest plan.lua --protocol by_flag.html", folder)
    support.succeeds("echo ':protocol by_repl.html' | lifetest -i plan.lua", folder)
    local page = support.read(folder .. "/by_flag.html")
    support.contains(page, "Test protocol: Latch", "1,000,000 cycles", "<ol>")
    assert.equal(page, support.read(folder .. "/by_repl.html"))
  end)

  it("never replaces the plan, and needs a known ending", function()
    local folder = support.folder { ["plan.txt.lua"] = PLAN }
    local ran = support.shell("lifetest plan.txt.lua --protocol plan.txt.lua", folder)
    assert.equal(2, ran.status)
    assert.equal(PLAN, support.read(folder .. "/plan.txt.lua"))
  end)

  it("is refused for a script with no plan", function()
    local ran = support.shell("lifetest -e 'x = 1' --protocol p.html", support.folder())
    assert.equal(1, ran.status)
    support.contains(ran.err, "needs a plan")
  end)
end)
