-- The scorecard as one of the kinds of test that `qualify` and `compare_plans` design.
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local scorecards = require "lifetest.design.scorecard"
local search = require "lifetest.design.scorecard.search"

local views = lazy.module "lifetest.design.scorecard.view"

local function reason_for(request, status)
  if status ~= "infeasible" then return "The hypotheses are too close for its chain of totals to be computed." end
  local limits = {}
  limits[#limits + 1] = request.max_units and format.fill("max_units = %s", request.max_units)
  limits[#limits + 1] = request.deadline < math.huge and format.fill("deadline = %s", request.deadline) or nil
  limits[#limits + 1] = request.inspect_every and format.fill("inspect_every = %s", request.inspect_every)
  if limits[1] then return format.fill("No card was found that holds the risks with %s.", format.list(limits)) end
  return "No card was found. A card rewards long lives, so the good product must outlast the bad one."
end

local function as_design(request, found)
  local test = scorecards.new {
    card = found.card,
    h0 = request.h0,
    h1 = request.h1,
    producer_risk = request.producer,
    consumer_risk = request.consumer,
    risks = found.risks,
    worst = found.worst,
    inspect_every = request.inspect_every,
    is_pass_fail = request.is_pass_fail or false,
    assumption = request.doubt and request.doubt.assumption,
  }
  return {
    test = test,
    stands = test.stands,
    max_units = test.max_units,
    max_duration = test.max_duration,
    risks = found.risks,
    worst = found.worst,
    accept = function(life) return test:pass_probability(life) end,
    needs = function(life)
      local own = test:performance(life)
      return { units = own.expected_units, duration = own.duration, duration_95 = own.duration_95 }
    end,
  }
end

---@type ExactKind
return {
  name = "scorecard",
  title = "scorecard",
  design = function(request)
    local found, status = search(request, request.deadline)
    if not found then return nil, reason_for(request, status) end
    return as_design(request, found)
  end,
  instruction = function(row, context) return views.summary(row.test, context) end,
}
