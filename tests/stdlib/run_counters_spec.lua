local lt = require "lifetest"
local support = require "support"
local contains, near = support.contains, support.near

-- With means of 200 and 100, a survivor of age t adds -t / 200 to the log ratio. Wald's lines accept at ln(1 / 9),
-- which takes a total time of 439.4.
local PAIR = {
  h0 = lt.exponential { mean = 200 },
  h1 = lt.exponential { mean = 100 },
  producer_risk = 0.1,
  consumer_risk = 0.1,
}

local function wald_run(log_file)
  local test = lt.sequential(support.with(PAIR, { bounds = "wald" }))
  return lt.test_run { test = test, stands = 3, log_file = log_file }
end

describe("a unit's counter that reads less than the clock", function()
  it("takes its time away although another counter was read before it", function()
    local run = wald_run():record { "start A B C", "advance 230", "running A 10" }
    assert.equal("accept", run.decision) -- 10 + 230 + 230 is enough
    run:record "running B 10"
    assert.equal("continue", run.decision)
    near(-(10 + 10 + 230) / 200, run.log_ratio, 1e-9)
    assert.equal("accept", run:undo().decision)
  end)

  it("leaves a demonstration open until enough units have really reached its time", function()
    local test = lt.demonstration { reliability = 0.5, time = 100, units = 4, allowed_failures = 1 }
    local run = lt.test_run { test = test }:record { "start A B C D", "advance 100", "running A 60", "running B 40" }
    assert.equal("continue", run.decision)
    run:record { "withdraw C D", "advance 39" }
    assert.equal("continue", run.decision)
    assert.equal("accept", run:advance(1).decision) -- A is the third to reach 100
  end)

  it("does not end a test that is judged only at its end", function()
    local kinds = { "fixed", "time_terminated", "failure_terminated", "fixed_duration" }
    local rows = lt.compare_plans(support.with(PAIR, { costs = { unit = 1, time = 1 }, stands = 30, kinds = kinds }))
    assert.equal(4, #rows)
    for _, row in ipairs(rows) do
      local run = lt.test_run { test = row.test }
      for unit = 1, run.next.start do
        run:start("U" .. unit)
      end
      assert.equal("continue", run:record({ "advance 20", "running U1 19" }).decision, row.kind)
    end
  end)

  it("corrects the verdict of a log that release 1.1.0 wrote, and opens the whole of it", function()
    local path = os.tmpname()
    finally(function() os.remove(path) end)
    local source, copy = assert(io.open "tests/fixtures/log_format_3_counters.csv"), assert(io.open(path, "w"))
    copy:write(source:read "a"):close()
    source:close()
    local run = wald_run(path)
    run:close()
    assert.equal(6, #run.events)
    assert.equal("continue", run.decision)
    near(-(10 + 10 + 230) / 200, run.log_ratio, 1e-9)
    contains(table.concat(run.warnings, " "), "The log ends with the decision accept")
  end)
end)

describe("the age at which a unit was found failed", function()
  it("gives no credit for visits that were missed", function()
    local test = lt.demonstration { reliability = 0.5, time = 100, units = 3 }
    local run = lt.test_run { test = test, inspect_every = 50 }:record { "start A B C", "advance 50", "advance 100" }
    run:record "failed A 150"
    assert.same({ 50, 150 }, { run.units[1].age, run.units[1].to })
    assert.equal("reject", run.decision) -- A may have failed before 100, and no failure is allowed
  end)
end)
