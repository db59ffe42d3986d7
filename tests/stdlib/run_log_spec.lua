local lt = require "lifetest"
local support = require "support"
local contains, lacks, near, refuses = support.contains, support.lacks, support.near, support.refuses

local PAIR = {
  h0 = lt.exponential { mean = 200 },
  h1 = lt.exponential { mean = 100 },
  producer_risk = 0.1,
  consumer_risk = 0.1,
}
local REQUIREMENT = {
  reliability = 0.9,
  time = 100,
  confidence = 0.9,
  design_time = 300,
  producer_risk = 0.05,
  shape = 2,
  costs = { unit = 100, time = 5 },
  stands = 4,
}

local function new_path() return support.folder() .. "/run.csv" end

local function prst_run(path, changes)
  return lt.test_run { test = lt.prst(support.with(PAIR, changes)), stands = 2, log_file = path }
end

local function written(lines)
  local path = new_path()
  prst_run(path):record(lines):close()
  return path, support.read(path)
end

local function state(run)
  return { run.kind, run.fingerprint, run.decision, run.time, run.log_ratio, run.accept_bound, run.risks, run.next }
end

describe("a log that has begun", function()
  local function assert_resumes(fields)
    local path = new_path()
    local run = lt.test_run(support.with(fields, { log_file = path }))
    assert.equal(lt.test_run(fields).fingerprint, run.fingerprint)
    local groups = run.next.groups or {}
    for i = 1, run.next.start do
      run:start("U" .. i, { group = groups[i] })
    end
    run:advance(run.inspect_every or 30):failed("U1"):close()
    local resumed <close> = lt.test_run { log_file = path }
    near(run.log_ratio or 0, resumed.log_ratio or 0)
    assert.same({ run.kind, run.fingerprint, run.decision, run.next.start, run.design.requirement, run.design.card }, {
      resumed.kind,
      resumed.fingerprint,
      resumed.decision,
      resumed.next.start,
      resumed.design.requirement,
      resumed.design.card,
    })
    near({ run.risks.consumer, run.next.wait }, { resumed.risks.consumer, resumed.next.wait }, 1e-6)
    assert.equal(tostring(run.design.h1), tostring(resumed.design.h1))
    assert.is_string(resumed:json() .. tostring(resumed) .. resumed.units.U1.ended)
    return run.fingerprint
  end

  it("holds the whole of every kind of test, and each has its own fingerprint #once", function()
    local cases = {
      { test = lt.sequential(PAIR) },
      { test = lt.sequential(support.with(PAIR, { bounds = "exact", max_units = 30 })), stands = 1 },
      { test = lt.sequential(PAIR), stands = 2, inspect_every = 20 },
      { test = lt.prst(support.with(PAIR, { bounds = "exact" })), stands = 2 },
      { test = lt.prst(support.with(PAIR, { bounds = "handbook" })), stands = 2 },
      { test = lt.demonstration { reliability = 0.8, time = 100, confidence = 0.9, allowed_failures = 1 }, stands = 3 },
      { test = lt.demonstration { mtbf = 100, confidence = 0.9, allowed_failures = 1 }, stands = 3 },
      { test = lt.versus { ratio = 0.4, shape = 2, producer_risk = 0.1, consumer_risk = 0.1 } },
    }
    local kinds = { "withdrawn_at_age", "fixed_duration", "demonstration", "scorecard" }
    for _, row in
      ipairs(lt.qualify(support.with(REQUIREMENT, { shape = { 2, 3 }, kinds = kinds, inspect_every = 50 })).rows)
    do
      cases[#cases + 1] = { test = row.test }
    end
    local seen = {}
    for _, fields in ipairs(cases) do
      local fingerprint = assert_resumes(fields)
      assert.is_nil(seen[fingerprint])
      seen[fingerprint] = true
    end
  end)

  it("keeps its test and says what differs, but refuses other hypotheses or risks", function()
    local path = written { "start A B", "advance 30" }
    local before = prst_run(path)
    before:close()
    local run = lt.test_run { test = lt.prst(support.with(PAIR, { bounds = "exact" })), stands = 3, log_file = path }
    run:close()
    assert.same(state(before), state(run))
    contains(support.warnings(run), "keeps the test", "stands was 2, and is now 3", "is now exact")
    refuses(
      function() prst_run(path, { h1 = lt.exponential { mean = 90 } }) end,
      "another design",
      "mean 100",
      "mean 90"
    )
    refuses(function() prst_run(path, { consumer_risk = 0.2 }) end, "consumer_risk 0.1")
  end)

  it("is resumed by a plan without designing, which it does once a design is asked for #once", function()
    local path = new_path()
    local function declared(changes)
      local requirement =
        support.with(support.with(REQUIREMENT, { kinds = { "fixed_duration", "scorecard" } }), changes)
      return lt.plan "P" { requirement = requirement, test_run = { log_file = path, kind = "fixed_duration" } }
    end
    local first = declared():record "start A"
    first:close()
    local plan = declared { costs = { unit = 900, time = 5 } }
    local run <close> = plan:record "advance 10"
    assert.is_nil(rawget(plan.results, "qualify"))
    assert.same({ "fixed_duration", first.fingerprint }, { run.kind, run.fingerprint })
    assert.same({ { name = "unit_cost", logged = "100", stated = "900" } }, run.differences)
    assert.is_number(plan.results.qualify.best.cost)
    assert.same({ "fixed_duration", 2 }, { run.test.kind, #plan:run().test_run.events })
    run:close()
    refuses(function() declared({ time = 110 }):record "advance 1" end, "another design")
  end)

  it("of format 4 opens, with the bounds and the dates that it holds", function()
    local stored = support.read("tests/fixtures/log_format_4.csv")
    local run <close> = lt.test_run { log_file = support.write(new_path(), stored) }
    local price = tonumber(stored:match("# life,h1,prior,1,log_price,([%d.]+)"))
    local function chance(mean) return math.exp(-20 / mean) - math.exp(-40 / mean) end
    near({ -price, math.log(chance(100) / chance(200)) - (60 + 60 + 20) / 200 }, { run.accept_bound, run.log_ratio })
    assert.same(
      { 20, "seal", stored:match("found,B,[^\n]*,([^,\n]+)\n") },
      { run.inspect_every, run.units.B.mode, run.units.B.ended }
    )
    assert.equal("7249-9B5B", run.fingerprint) -- a signed protocol quotes it, so no release may change it
  end)

  it("of format 3 keeps its format when a failure is found", function()
    local path = support.write(new_path(), support.read("tests/fixtures/log_format_3.csv"))
    lt.test_run { log_file = path }:record({ "advance 5", "found D" }):close()
    assert.is_truthy(support.read(path):find("\n12,failed,D,0,5,,,[^,]+,continue,[^,]+Z\n$"))
    assert.equal(1, lt.read_data(path).in_intervals)
  end)

  it("resumes many back-dated entries as they were first taken one by one, and can undo them", function()
    math.randomseed(4)
    local test = lt.sequential(support.with(PAIR, { h1 = lt.exponential { mean = 199 } }))
    local path, live, lines = new_path(), lt.test_run { test = test }, {}
    for i = 1, 150 do
      lines[2 * i - 1], lines[2 * i] = "start U" .. i, "advance 2"
    end
    for i = 1, 60 do
      lines[#lines + 1] = ("%s U%d %d"):format(i % 5 == 0 and "withdraw" or "failed", i, math.random(1, 170))
    end
    lt.test_run({ test = test, log_file = path }):record(lines):close()
    local resumed <close> = lt.test_run { log_file = path }
    local function ratios(run)
      local list = {}
      for i, point in ipairs(run.path) do
        list[i] = 1 + point.log_ratio
      end
      return list
    end
    near(ratios(live:record(lines)), ratios(resumed))
    near(ratios(live:record { "undo", "undo", "undo" }), ratios(resumed:record { "undo", "undo", "undo" }))
  end)

  it("shows an edit to a row that is not judged again", function()
    local lines = { "start A B" }
    for i = 1, 300 do
      lines[i + 1] = i == 250 and "advance 0.25" or "advance 0.01"
    end
    local path, text = written(lines)
    support.write(path, (text:gsub("advance,,0.25", "advance,,5")))
    refuses(function() prst_run(path) end, "was edited")
  end)
end)

describe("a log in which no event stands", function()
  it("takes the test that is given now, and keeps a copy of rows that were undone", function()
    local path = new_path()
    prst_run(path):close()
    prst_run(path, { consumer_risk = 0.2 }):record({ "start Z9", "undo" }):close()
    local run <close> = prst_run(path, { consumer_risk = 0.05 })
    assert.same({ 0.05, true }, { run.design.consumer_risk, run.has_new_log })
    lacks(support.read(path), "Z9")
    contains(support.read(path .. ".dropped"), "start,Z9")
  end)

  it("needs a test", function()
    refuses(function() lt.test_run { log_file = new_path() } end, "test is required")
  end)
end)

describe("a log that another program saved", function()
  it("is read and added to with any line ends, and with commas after its last row", function()
    local path, text = written { "start A B", "advance 30" }
    local forms = { text:gsub("\n", "\r"), text:gsub("\n", "\r\n"), text:gsub("\n$", ",,"), text .. " \n" }
    for _, saved in ipairs(forms) do
      support.write(path, saved)
      assert.equal(2, lt.read_data(path).units)
      prst_run(path):advance(5):close()
      local run <close> = prst_run(path)
      assert.same({ 35, {} }, { run.time, run.warnings })
    end
  end)

  it("keeps a copy of a last line that was cut short", function()
    local path, text = written { "start A B" }
    support.write(path, text .. "3,advance,,16")
    local run <close> = prst_run(path)
    assert.same({ "torn_line" }, run.warning_codes)
    run:advance(5)
    assert.equal("3,advance,,16\n", support.read(path .. ".dropped"))
  end)
end)

describe("an entry", function()
  it("warns of an advance while no unit is running", function()
    local run = prst_run():advance(24)
    assert.same({ { "nothing_running" }, 0 }, { run.warning_codes, run.time })
    assert.same({}, run:start("A").warnings)
  end)

  it("may name several units that failed or were withdrawn", function()
    local run = lt.test_run { test = lt.prst(PAIR) }:record { "start A B C D E", "advance 5", "withdraw A B C" }
    run:record "failed D E mode=seal"
    assert.same({ "withdrawn", "seal", 2 }, { run.units.C.state, run.units.E.mode, run.failures })
  end)

  it("is told to undo only if the verdict came from an earlier one", function()
    local run = prst_run():record "start A B"
    local _, message = pcall(run.record, run, { "advance 5000", "advance 1" })
    contains(message, "Nothing was recorded")
    lacks(message:lower(), "undo")
    refuses(function() run:advance(5000):advance(1) end, "undo takes it back")
  end)

  it("may put a repaired unit back on a test of an MTBF, and on no other", function()
    local path = new_path()
    prst_run(path):record({ "start A B", "advance 50", "failed A", "start A" }):close()
    local run <close> = prst_run(path)
    run:advance(run.next.wait)
    near({ 2 * run.time, 2 * run.time, 100 }, { run.mtbf.total_time, run.mtbf.observed, run.mtbf.shown })
    contains((tostring(run):gsub("%s+", " ")), "shown an MTBF of at least 100")
    assert.equal(3, lt.read_data(path).units)
    local wearing = lt.test_run { test = lt.sequential(support.steel()) }:record { "start A", "failed A 1e6" }
    refuses(function() wearing:start("A") end, "already")
  end)
end)

describe("a log that a spreadsheet has saved", function()
  local DIALECTS = {
    tabs = function(text) return (text:gsub(",", "\t"):gsub("\n", "\t\t\r\n")) end,
    semicolons = function(text) return (text:gsub(",", ";")) end,
    ["decimal commas"] = function(text) return (text:gsub(",", ";"):gsub("(%d)%.(%d)", "%1,%2"):gsub("\n", ";;\n")) end,
  }
  for name, saved in pairs(DIALECTS) do
    it("resumes with " .. name .. ", and takes more entries", function()
      local first = { "start A B", "advance 40.5", "failed A 12.25" }
      local path, text = written(first)
      support.write(path, saved(text))
      prst_run(path):record({ "start C", "advance 7.5" }):close()
      local run = prst_run(path)
      run:close()
      assert.same(state(prst_run():record(first):record { "start C", "advance 7.5" }), state(run))
      assert.equal(3, lt.read_data(path).units)
    end)
  end
end)

describe("a requirement that was edited in mid-test", function()
  it("is refused by the field that differs #once", function()
    local path = new_path()
    local function declared(time)
      local requirement = support.with(REQUIREMENT, { time = time, kinds = { "scorecard" } })
      return lt.plan "Seal" { requirement = requirement, test_run = { log_file = path } }
    end
    declared(100):record("start A"):close()
    refuses(function() declared(90):record "advance 1" end, "with requirement time 100, and this one has time 90.")
  end)
end)
