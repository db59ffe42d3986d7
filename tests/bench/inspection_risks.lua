-- The risks of tests on a rig that is seen only at visits, as found by an operator who shares no code with the design:
--   lifetest tests/bench/inspection_risks.lua [RUNS [NAME]]
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local inspector = require "support.inspector"
local operator = require "support.operator"

local runs, only = tonumber(arg[1] or 2000), arg[2]
local RISKS = { producer_risk = 0.05, consumer_risk = 0.1 }

local function with_risks(fields)
  fields.producer_risk, fields.consumer_risk = RISKS.producer_risk, RISKS.consumer_risk
  return fields
end

-- `make` gives the fields of the run, and a way to draw lives of the good product and of the bad one.
local function report(name, every, make)
  if only and not name:find(only, 1, true) then return end
  math.randomseed(1)
  local fields, good, bad = make()
  fields.inspect_every = every
  local function new_run() return test_run(fields) end
  local claimed = new_run().risks
  local h0, h1 = inspector.study(new_run, every, good, runs), inspector.study(new_run, every, bad, runs)
  print(
    ("%-36s producer %5.2f (claimed %5.2f)  consumer %5.2f (claimed %5.2f)  units %5.1f and %5.1f"):format(
      name,
      100 * (1 - h0.accept),
      100 * claimed.producer,
      100 * h1.accept,
      100 * claimed.consumer,
      h0.units,
      h1.units
    )
  )
end

-- Each kind is tried at the lives that the design names as its worst.
for _, kind in ipairs {
  "fixed",
  "failure_terminated",
  "time_terminated",
  "sequential",
  "side_by_side",
  "fixed_duration",
  "batches",
  "withdrawn_at_age",
} do
  report(kind, 400, function()
    local row = qualify({
      reliability = 0.9,
      time = 400,
      confidence = 0.9,
      design_time = 1000,
      producer_risk = 0.05,
      shape = { 2, 4 },
      costs = { unit = 300, time = 2 },
      stands = kind:find("terminated") and 20 or 4,
      inspect_every = 400,
      kinds = { kind },
    }).best
    return { test = row.test }, operator.weibull(row.worst.h0.shape, 1000), operator.weibull(row.worst.h1.shape, 400)
  end)
end

report("two lives on 3 stands", 500, function()
  local function life(time) return weibull { shape = 2, reliability = 0.9, time = time } end
  local test = sequential(with_risks { h0 = life(500), h1 = life(300), bounds = "exact" })
  return { test = test, stands = 3 }, operator.weibull(2, 500), operator.weibull(2, 300)
end)

report("prst on 5 stands", 60, function()
  local function lives(mean) return operator.weibull(1, -mean * math.log(0.9)) end
  local test = prst(with_risks { h0 = exponential { mean = 300 }, h1 = exponential { mean = 100 }, bounds = "exact" })
  return { test = test, stands = 5 }, lives(300), lives(100)
end)

-- The reference's median life is 1,000. Its ratio to the time between visits is unknown to the test.
for _, family in ipairs { "weibull", "lognormal" } do
  for _, every in ipairs { 200, 700, 1200 } do
    report(("versus, %s, visits every %d"):format(family, every), every, function()
      local function lives(ratio)
        return function(group)
          local unit = family == "weibull" and (math.log(1 - math.random()) / math.log(0.5)) ^ (1 / 2.5)
            or math.exp(0.5 * operator.normal())
          return 1000 * unit * (group == "new" and ratio or 1)
        end
      end
      local test = versus(with_risks {
        ratio = 0.55,
        inspect_every = every,
        [family == "weibull" and "shape" or "sigma"] = family == "weibull" and 2.5 or 0.5,
      })
      return { test = test, stands = 4 }, lives(1), lives(0.55)
    end)
  end
end
