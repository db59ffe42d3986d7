-- A scorecard is a sequential life test that needs no computer. docs/scorecard.md explains it, and src/scorecard/ has
-- the numerical method. `qualify` and `compare_plans` design one through kind.lua.
local assurance = require "lifetest.design.assurance"
local core = require "lifetest.core"
local declared = require "lifetest.design.scorecard.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local status = require "lifetest.design.scorecard.status"

local scorecards, methods = {}, { status = status }

-- The 95th percentile of the duration is found by simulating about LIVES_TO_DRAW lives, in LEAST_RUNS to MOST_RUNS
-- tests.
local LIVES_TO_DRAW, LEAST_RUNS, MOST_RUNS = 1e5, 200, 4000

local Performance = result.class(declared.classes.scorecard_performance)

local function chain_of(card, life) return errors.solved("scorecard", core.scorecard_outcome(card, life._handle)) end

-- Returns the mean duration and its 95th percentile. If every round lasts one visit, both follow from the number of
-- rounds.
local function durations(test, life, chain)
  local card, every = test.card, test.is_pass_fail and 1 or test.inspect_every or 0
  local last_age = card.ages[#card.ages]
  local latest = chain.rounds_95 * last_age
  if last_age < 1.5 * every then return chain.units / card.units_per_round * last_age, latest end
  local runs = math.max(LEAST_RUNS, math.min(MOST_RUNS, math.floor(LIVES_TO_DRAW / chain.units)))
  return errors.solved("scorecard", core.scorecard_mean_duration(card, life._handle, every)),
    math.min(latest, (errors.solved("scorecard", core.scorecard_duration_95(card, life._handle, every, runs))))
end

-- A test of items that only pass or fail takes their reliability in place of a life.
local function true_life(test, method, given)
  local life = schema.argument(declared["scorecard:" .. method], given)
  if type(life) ~= "number" then return life end
  if not test.is_pass_fail then
    errors.raise("%s: this test gives points by age, so it needs a life, and not the reliability %s", method, life)
  end
  return distribution.exponential { reliability = life, time = 1 }
end

function methods:pass_probability(life) return chain_of(self.card, true_life(self, "pass_probability", life)).accept end

function methods:performance(given)
  local life = true_life(self, "performance", given)
  local chain = chain_of(self.card, life)
  local duration, duration_95 = durations(self, life, chain)
  return result.new(Performance, {
    accept = chain.accept,
    reject = chain.reject,
    expected_units = chain.units,
    duration = duration,
    duration_95 = duration_95,
  })
end

methods.assurance = assurance.method

local Scorecard = result.class(declared.classes.scorecard, methods)

--- Makes the test from its card, hypotheses and risks. The fields that follow from the card are added.
---@param fields Fields
---@return lifetest.scorecard
function scorecards.new(fields)
  local card = fields.card
  fields.kind, fields.stands = "scorecard", card.units_per_round
  fields.max_units, fields.max_duration = card.rounds * card.units_per_round, card.rounds * card.ages[#card.ages]
  return result.new(Scorecard, fields)
end

return scorecards
