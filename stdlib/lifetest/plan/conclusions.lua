-- What a plan comes to, in plain sentences: the decision or recommendation first.
local analyses = require "lifetest.plan.analyses"
local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local found = require "lifetest.plan.found"
local lazy = require "lifetest.base.lazy"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"

local demonstration_views = lazy.module "lifetest.design.demonstration.view"

local comparison_views = lazy.module "lifetest.design.compare_plans.view"
local fit_views = lazy.module "lifetest.fit.view"
local run_report = lazy.module "lifetest.run.report"
local run_views = lazy.module "lifetest.run.view"
local sequential_views = lazy.module "lifetest.design.sequential.view"

local sentences = {}

local VERDICTS = {
  accept = "Accept: after %s, the product passes.",
  reject = "Reject: after %s, the product fails.",
  continue = "Continue: after %s, it is not yet clear whether the product passes.",
}

-- What passing means.
function sentences.requirement(plan)
  local test, comparison = plan.results.design, plan.results.qualify
  if test then
    return format.say(
      "The product should pass if its life is %s, and fail if it is %s.",
      blocks.value(test.h0),
      blocks.value(test.h1)
    )
  end
  if comparison and plan.results.test_run then
    local words = comparison_views.requirement_words(comparison.requirement, plan._sections)
    return "The product must show " .. words .. "."
  end
end

function sentences.observe(plan, time)
  local seen = plan.results.observe
  if not seen.data then return format.say(VERDICTS[seen.decision], format.count(seen.n, "unit")) end
  local sentence = format.say(
    VERDICTS[seen.decision],
    format.count(seen.data.failed, "failure") .. " among " .. format.count(seen.data.units, "unit") .. " side by side"
  )
  if seen.decision == "continue" and seen.time_to_accept < math.huge then
    sentence = sentence .. format.say(" Another %s without a failure would accept.", time(seen.time_to_accept))
  end
  return sentence .. " " .. sequential_views.risks_sentence(seen)
end

function sentences.test_run(plan) return run_views.headline(plan.results.test_run, plan._sections) end

function sentences.run_risks(plan) return run_views.risks_sentence(plan.results.test_run) end

function sentences.design(plan)
  local test = plan.results.design
  local units = rawget(test, "expected_units")
  if not units or plan._observations.data or plan._sections.test_run then return nil end
  local means = test.worst and test.mean_units or units
  return format.say(
    "%s%s It takes %s units on average for a good product, and %s for a bad one%s.",
    plan.results.observe and "" or "Continue: nothing has been observed yet. ",
    sequential_views.risks_sentence(test),
    format.figure(means.h0, 3),
    format.figure(means.h1, 3),
    test.worst
        and format.fill("; at the hardest lives, %s and %s", format.figure(units.h0, 3), format.figure(units.h1, 3))
      or ""
  )
end

function sentences.versus(plan)
  return not plan._sections.test_run and subjects.part("design.versus", "view").headline(plan.results.versus) or nil
end

function sentences.compare(plan) return subjects.part("fit.compare_groups", "view").headline(plan.results.compare) end

function sentences.assess(plan)
  local view = subjects.part("fit.assess", "view")
  return view.headline(plan.results.assess, plan._sections)
end

function sentences.survival(plan, time)
  local estimate = plan.results.survival
  local last, median = estimate.steps[#estimate.steps], estimate:quantile(0.5)
  if not last then return "No unit has failed." end
  if median then return format.say("With no distribution assumed, half the units fail by %s.", time(median)) end
  return format.say(
    "With no distribution assumed, %s survive %s, the time of the last failure.",
    format.percent(last.reliability),
    time(last.time)
  )
end

function sentences.forecast(plan)
  return subjects.part("fit.forecast", "view").headline(plan.results.forecast, plan._sections)
end

function sentences.qualify(plan)
  local comparison, run = plan.results.qualify, plan.results.test_run
  local words, chosen = comparison_views.headline(comparison, plan._sections), run and run.test and run.test.row
  if chosen and chosen ~= comparison.best then
    local instruction = comparison_views.instruction(chosen, plan._sections)
    table.insert(
      words,
      1,
      format.say('This plan runs the test "%s", which is not the cheapest. %s', chosen.title, instruction)
    )
  end
  return table.concat(words, " ")
end

function sentences.size(plan, time)
  local size, at = plan.results.size, plan._sections.costs.at
  return format.say(
    "Of tests that stop at a failure, the cheapest%s puts %s on test and stops at failure %s. It is expected to cost "
      .. "%s and to last %s.",
    at and " at " .. blocks.value(at) or "",
    format.count(size.units, "unit"),
    size.failures,
    size.cost,
    time(size.duration)
  )
end

function sentences.demonstrate(plan)
  local model = plan.results.accelerate
  local sentence = demonstration_views.demonstration_sentence(plan.results.demonstrate, plan._sections)
  return model and sentence .. " These times are at use (" .. blocks.value(model.use) .. ")." or sentence
end

local function life_sentence(plan)
  local life, source = found.life(plan)
  return source
    and source.life
    and format.say(
      "%s The life is %s%s.",
      fit_views.headline(source, plan._sections),
      source.method == "weibayes" and "at least " or "",
      blocks.value(life)
    )
end

---@param plan Plan
---@return string[]
return function(plan)
  local run = rawget(plan.results, "test_run")
  if run and run.events[1] then return run_report.conclusions(run, plan._sections) end
  local function time(value) return blocks.rounded(value, 4, plan._sections.time_unit).text end
  local lead = tables.map({
    "test_run",
    "run_risks",
    "observe",
    "design",
    "versus",
    "assess",
    "compare",
    "survival",
    "forecast",
    "qualify",
    "demonstrate",
    "size",
  }, function(name) return plan.results[name == "run_risks" and "test_run" or name] and sentences[name](plan, time) end)
  local requirement = sentences.requirement(plan)
  if requirement then table.insert(lead, math.min(#lead + 1, plan.results.test_run and 3 or 2), requirement) end
  tables.extend(lead, analyses.headlines(plan))
  lead[#lead + 1] = life_sentence(plan)
  return lead[1] and lead or { "The plan has no results." }
end
