-- Designs scorecards for a variety of requirements, and prints each card with the processor time that it took. The
-- cards must be the same for every build and platform: compare the output of `lifetest tests/bench/scorecards.lua`
-- after cutting off its first column.
local function lives(b10, shape, reliability)
  return any_of { distribution = weibull, shape = shape, reliability = reliability or 0.9, time = b10 }
end

local function ranges(good, bad, shape, reliability)
  return { h0 = lives(good, shape, reliability), h1 = lives(bad, shape, reliability) }
end

local function means(good, bad) return { h0 = exponential { mean = good }, h1 = exponential { mean = bad } } end

local function trials(good, bad) return { design_reliability = good, reliability = bad, confidence = 0.9 } end

local SEAL = ranges(2000, 1000, { 1.5, 3 })

-- Each has a name, its hypotheses, the cost of time where a unit costs 1, its stands, and any other fields.
local CASES = {
  { "seal", SEAL, 1e-4, 4, max_units = 64 },
  { "seal, dear time", SEAL, 1e-2, 30 },
  { "seal, few units", SEAL, 1e-4, 4, max_units = 40 },
  { "seal, weekly visits", SEAL, 1e-3, 4, inspect_every = 168 },
  { "seal, deadline", SEAL, 1e-5, 8, deadline = 15000 },
  { "seal, range of factors", SEAL, 1e-3, 4, acceleration_factor = { 8, 10 } },
  { "seal, small risks", SEAL, 1e-3, 4, producer_risk = 1e-4, consumer_risk = 1e-4 },
  { "steep", ranges(130, 100, { 8, 15 }), 1e-2, 6 },
  { "flat", ranges(400, 100, { 0.5, 0.8 }), 1e-3, 10 },
  { "wide", ranges(300, 100, { 0.8, 5 }), 1e-3, 12 },
  { "high reliability", ranges(3000, 1000, { 1.5, 2.5 }, 0.999), 0.1, 100 },
  { "tight, one stand", ranges(115, 100, { 2, 2.5 }), 0, 1 },
  { "tight, many stands", ranges(115, 100, { 2, 2.5 }), 10, 400 },
  { "MTBF", means(600, 200), 4e-3, 8 },
  { "MTBF, tight", means(1150, 1000), 1e-3, 1 },
  { "MTBF, many stands", means(2e6, 1e6), 0.2, 500 },
  { "trials", trials(0.99, 0.9), 0, 1 },
  { "trials in rounds", trials(0.99, 0.9), 20, 10 },
  { "trials, high reliability", trials(0.9999, 0.999), 0, 1 },
  { "trials, tight", trials(0.91, 0.9), 0, 1 },
}

local function design(case)
  local fields = { costs = { unit = 1, time = case[3] }, stands = case[4], kinds = { "scorecard" } }
  fields.producer_risk, fields.consumer_risk = 0.05, case[2].h0 and 0.1
  for _, source in ipairs { case[2], case } do
    for name, value in pairs(source) do
      if type(name) == "string" then fields[name] = value end
    end
  end
  return (fields.h0 and compare_plans or qualify)(fields).best
end

for _, case in ipairs(CASES) do
  local started = os.clock()
  local row = design(case)
  local card = row.test.card
  print(
    ("%.2f s\t%-26s %8.1f units  %d x %d  limits %d %d %d  points %s  ages %s"):format(
      os.clock() - started,
      case[1],
      row.units,
      card.rounds,
      card.units_per_round,
      card.accept,
      card.reject,
      card.last_accept,
      table.concat(card.points, " "),
      table.concat(card.ages, " ")
    )
  )
end
