local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"

local views = {}

local REASONS = {
  failure_costs_no_more = "a failure costs no more than a planned replacement",
  no_finite_mean = "some units last so long that running to failure costs nothing in the long run",
  no_wear_out = "the units do not wear out, so a new one is no less likely to fail than an old one",
  too_little_wear_out = "the units wear out too little to make up for the cost of replacing them early",
}

local function time(value, context) return blocks.text_of(blocks.rounded(value, 3, context.time_unit)) end

local function ages_words(from, to, context)
  if to == math.huge then return format.say("from %s on, or never", time(from, context)) end
  return format.say("from %s to %s", format.figure(from, 3), time(to, context))
end

local function doubt_words(policy, context)
  local ages = policy.uncertainty and policy.uncertainty.age
  if not ages or ages.lower == math.huge then return "" end
  return format.say(
    " With the fit's error, the best age could be %s (%s confidence).",
    ages_words(ages.lower, ages.upper, context),
    format.percent(policy.confidence)
  )
end

---@param policy lifetest.replacement
---@param context ViewContext
---@return string
function views.headline(policy, context)
  if policy.reason then
    return format.say(
      "No planned replacement pays, because %s.%s",
      REASONS[policy.reason],
      doubt_words(policy, context)
    )
  end
  return format.say(
    "Replace each unit at the age of %s. That saves %s of the cost of running to failure. Any age %s costs at most %s "
      .. "more.%s",
    time(policy.age, context),
    format.percent(policy.saving, 2),
    ages_words(policy.near_best.from, policy.near_best.to, context),
    format.percent(policy.near_best.within),
    doubt_words(policy, context)
  )
end

local function age_cell(age, digits)
  return age == math.huge and { value = age, text = "never" } or blocks.rounded(age, digits)
end

local function uncertainty_table(policy, context)
  local function row(label, name, cell)
    return {
      label,
      cell(policy[name], 3),
      cell(policy.uncertainty[name].lower, 3),
      cell(policy.uncertainty[name].upper, 3),
    }
  end
  return {
    title = format.say("With the fit's error, and %s two-sided bounds", format.percent(policy.confidence)),
    columns = { "", "estimate", "lower", "upper" },
    rows = {
      row(blocks.timed("best age", context), "age", age_cell),
      row("cost rate at the estimated age", "cost_rate", blocks.rounded),
      row("saving at that age", "saving", blocks.percent),
    },
  }
end

---@param policy lifetest.replacement
---@param context ViewContext
---@return Block[]
function views.replacement(policy, context)
  local list, pays = { not context.in_plan and { text = views.headline(policy, context) } or nil }, not policy.reason
  list[#list + 1] = blocks.facts {
    { "life", blocks.value(policy.life) },
    { "costs", format.say("%s if planned, and %s after a failure", policy.costs.planned, policy.costs.failure) },
    { "cost rate at the best age", pays and blocks.rounded(policy.cost_rate, 4) },
    { "cost rate if run to failure", blocks.rounded(policy.run_to_failure, 4) },
    { "units that fail first", pays and blocks.percent(policy.share_failing, 3) },
    { "expected cost of the fit's error", policy.uncertainty and blocks.percent(policy.uncertainty.mean_excess, 2) },
  }
  list[#list + 1] = pays and policy.uncertainty and uncertainty_table(policy, context) or nil
  return list
end

return views
