-- The same plan gives the same answer natively, under Wine and in WebAssembly, and a log moves between them.
-- The expected values are the native program's, which the other specs hold to independent ones.
local json = require "dkjson"
local support = require "support"
local quote, succeeds = support.quote, support.succeeds

local function with_flags(program)
  return function(plan, events)
    local words = { program, plan, "--json" }
    for _, event in ipairs(events) do
      words[#words + 1] = "--record " .. quote(event)
    end
    return table.concat(words, " ")
  end
end

local COMMANDS = {
  native = with_flags("lifetest"),
  windows = with_flags("wine " .. quote(support.root .. "/build/release/work/windows/bundled/lifetest.exe")),
  wasm = function(plan, events)
    local words = { "node", quote(support.root .. "/tests/bundles/wasm_program.mjs"), plan }
    for _, event in ipairs(events) do
      words[#words + 1] = quote(event)
    end
    return table.concat(words, " ")
  end,
}

local function run_on(platform, folder, plan, events)
  return json.decode(succeeds(COMMANDS[platform](plan, events or {}), folder)).plans
end

-- The platforms' exp() and log() differ in the last bit, and a search stops within about 1e-7 of its answer.
local TOLERANCE = 1e-5

-- The date and time at which something was recorded differs from run to run.
local function without_dates(value)
  return type(value) == "string" and value:gsub("%d+%-%d%d%-%d%dT[%d:]+Z", "") or value
end

local function assert_same(expected, actual, path)
  assert(type(expected) == type(actual), ("%s is %s, not %s"):format(path, actual, expected))
  if type(expected) == "table" then
    for key in pairs(support.with(expected, actual)) do
      assert_same(expected[key], actual[key], path .. "." .. key)
    end
  elseif type(expected) == "number" then
    local is_close = math.abs(actual - expected) <= TOLERANCE * math.abs(expected) + 1e-9
    assert(is_close, ("%s is %.12g, not %.12g"):format(path, actual, expected))
  else
    assert(without_dates(expected) == without_dates(actual), ("%s is\n%s\nnot\n%s"):format(path, actual, expected))
  end
end

local function examples()
  local folder = support.folder()
  succeeds("cp examples/*.lua examples/new_lot.csv examples/ovens.csv " .. quote(folder))
  return folder
end

describe("every platform gives the native results for", function()
  for _, plan in ipairs { "bearing_seal.lua", "pump_seal.lua", "seal_requirement.lua" } do
    it("examples/" .. plan, function()
      local native = run_on("native", examples(), plan)
      assert.truthy(next(native[1].results))
      assert_same(native, run_on("windows", examples(), plan), "windows")
      assert_same(native, run_on("wasm", examples(), plan), "wasm")
    end)
  end
end)

local PLANS = {
  ["a test of two lives"] = [[plan "Pumps" {
    hypotheses = { h0 = weibull { shape = 1.8, scale = 900 }, h1 = weibull { shape = 1.8, scale = 400 },
      producer_risk = 0.1, consumer_risk = 0.1 },
    test_run = { stands = 2, log_file = "run.csv" } }]],
  ["a test that is designed by simulation"] = [[plan "Valves" {
    distribution = weibull,
    requirement = { reliability = 0.8, time = 200, confidence = 0.8, design_time = 900, producer_risk = 0.1,
      shape = { 1.5, 2.5 }, costs = { unit = 100, time = 1 }, stands = 2, kinds = { "side_by_side" } },
    test_run = { log_file = "run.csv" } }]],
}

local SHIFTS = { { "start Ä 泵" }, { "advance 30.25", "failed 泵 12.5 mode=Dichtung" }, { "advance 41" } }

describe("a log moves from platform to platform, for", function()
  for title, plan in pairs(PLANS) do
    it(title, function()
      local function run_shifts(platforms)
        local folder, state = support.folder { ["plan.lua"] = plan }, nil
        for shift, platform in ipairs(platforms) do
          state = run_on(platform, folder, "plan.lua", SHIFTS[shift])[1]
        end
        return { decision = state.decision, test_run = state.results.test_run }
      end
      local native = run_shifts { "native", "native", "native" }
      assert.equal(5, #native.test_run.events)
      assert_same(native, run_shifts { "native", "wasm", "windows" }, "begun natively")
      assert_same(native, run_shifts { "windows", "native", "wasm" }, "begun on Windows")
      assert_same(native, run_shifts { "wasm", "windows", "native" }, "begun in WebAssembly")
    end)
  end
end)
