-- How often a test ends in a wrong verdict when operators of different habits run it. The operator is that of the
-- specs, and shares no code with the design. From the project's root:
--   build/lifetest tests/bench/operators.lua [RUNS]
local operator = dofile "tests/support/operator.lua"

local RUNS = math.tointeger(tonumber(arg[1] or 1000))
local WEEK, SHAPE, GOOD, BAD = 168, 2, 1000, 400
local KINDS = { "side_by_side", "withdrawn_at_age", "fixed_duration", "demonstration", "scorecard" }

local WATCHED = {
  { "follows the plan", {} },
  { "follows it, and reports daily", { reports_every = 24 } },
  { "has 2 stands of 4", { working_stands = 2 } },
  { "borrows units", { borrows = 0.1 } },
  { "visits weekly", { visits_every = WEEK } },
  { "visits weekly, and enters found", { visits_every = WEEK, word = "found" } },
  { "visits weekly, give or take 8 hours", { visits_every = WEEK, unpunctual = 0.05 } },
}
local INSPECTED = {
  { "follows the plan", { visits_every = WEEK, mistypes = 0.05 } },
  { "is up to 8 hours early or late", { visits_every = WEEK, unpunctual = 0.05 } },
  { "misses a fifth of the visits", { visits_every = WEEK, misses = 0.2 } },
  { "has 2 stands of 4", { visits_every = WEEK, working_stands = 2 } },
}

local function test_of(kind, inspect_every)
  return qualify({
    reliability = 0.9,
    time = BAD,
    confidence = 0.9,
    design_time = GOOD,
    producer_risk = 0.05,
    shape = SHAPE,
    costs = { unit = 500, time = 1 },
    stands = 4,
    kinds = { kind },
    inspect_every = inspect_every,
  }).best.test
end

local function report(test, name, habits)
  local function open() return test_run { test = test } end
  local good = operator.study(open, operator.weibull(SHAPE, GOOD), "reject", habits, RUNS)
  local bad = operator.study(open, operator.weibull(SHAPE, BAD), "accept", habits, RUNS)
  local line = ("  %-38s %5.1f"):format(name, 50 * (good.flagged + bad.flagged))
  for _, share in ipairs { "wrong", "claims", "regardless" } do
    line = line .. ("   %4.1f %4.1f"):format(100 * good[share], 100 * bad[share])
  end
  print(line)
end

math.randomseed(1)
print(("Percentages of %d runs of a good product and of a bad one. The stated risks are 5 and 10."):format(RUNS))
print "The columns: runs flagged; wrong verdicts; those that claim the planned risks; those by the wider bounds."
for _, kind in ipairs(KINDS) do
  for _, rig in ipairs { { "watched", WATCHED }, { "inspected weekly", INSPECTED, WEEK } } do
    local test = test_of(kind, rig[3])
    print(("%s, planned for a rig that is %s (%d stands)"):format(kind, rig[1], test.stands))
    for _, habit in ipairs(rig[2]) do
      report(test, habit[1], habit[2])
    end
  end
end
