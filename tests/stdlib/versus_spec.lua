-- Risks are checked by tests/support/operator.lua, at a shape between the grid's and a scale that the test cannot know.
local lt = require "lifetest"
local operator = require "support.operator"
local support = require "support"
local refuses = support.refuses

local DESIGN = { ratio = 0.5, shape = { 2, 3 }, producer_risk = 0.1, consumer_risk = 0.1 }
local SHAPE, B10 = 2.07, 7300

local function check_risks(runs, accepts)
  math.randomseed(1)
  for _, ratio in ipairs { 1, DESIGN.ratio } do
    local lives, wrong = { reference = operator.weibull(SHAPE, B10), new = operator.weibull(SHAPE, ratio * B10) }, 0
    for _ = 1, runs do
      wrong = wrong + (accepts(lives) ~= (ratio == 1) and 1 or 0)
    end
    assert.is_true(wrong / runs <= operator.allowed(0.1, runs))
    assert.is_true(wrong / runs > 0.04)
  end
end

describe("versus", function()
  it("weighs a pair by the likelihood with the scale integrated out", function()
    local test = lt.versus(support.with(DESIGN, { shape = 3 }))
    local function log_likelihood(ratio) return -3 * math.log(ratio) - 2 * math.log(10 ^ 3 + (9 / ratio) ^ 3) end
    support.near(log_likelihood(0.5) - log_likelihood(1), test:observe { reference = 10, new = 9 }.log_ratio, 1e-7)
  end)

  it("says what the reference in hand can support", function()
    local reference = lt.life_data { failures = { 5, 7, 9 } }
    local fields = support.with(DESIGN, { ratio = 0.9, reference = reference })
    fields.more_reference = false
    refuses(function() lt.versus(fields) end, "3 reference failures", "at best a ratio of")
  end)

  it("holds its risks in pairs #once", function()
    local test = lt.versus(DESIGN)
    check_risks(3000, function(lives)
      while test.steps[1] do
        test:undo()
      end
      repeat
      until test:observe { reference = lives.reference(), new = lives.new() }.decision ~= "continue"
      return test.decision == "accept"
    end)
    assert.is_true(test.expected_units.h0 < test.fixed_units)
  end)

  it("holds its risks on four stands #once", function()
    local test = lt.versus(DESIGN)
    check_risks(1000, function(lives)
      return operator.follow(lt.test_run { test = test, stands = 4 }, function(group) return lives[group]() end)
        == "accept"
    end)
  end)
end)
