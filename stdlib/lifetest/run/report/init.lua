-- The account of a test run that is signed at its end: what was required and assumed, what happened to each unit, and
-- how the verdict follows from that.
local arithmetic = require "lifetest.run.protocol.arithmetic"
local blocks = require "lifetest.render.blocks"
local card_views = require "lifetest.design.scorecard.view"
local format = require "lifetest.base.format"
local plots = require "lifetest.render.plot"
local probability_plot = require "lifetest.run.report.probability"
local run_views = require "lifetest.run.view"
local shape_check = require "lifetest.run.report.shape_check"
local tables = require "lifetest.base.tables"
local terms = require "lifetest.run.protocol.terms"
local warnings = require "lifetest.base.warnings"

local report = {}

local function requirement_blocks(run, context)
  local design = run.design
  return {
    blocks.facts {
      { "requirement", terms.requirement(design, context) },
      { "test", format.capital(terms.kind_words(run)) .. "." },
      { "stresses", context.conditions },
      { "a failure is", context.failure },
      { "inspection", design.inspect_every and "every " .. terms.time(design.inspect_every, context) },
      { "protocol's fingerprint", run.fingerprint },
    },
    terms.assumptions_table(terms.assumptions(design, context)),
  }
end

local function day_of(moment) return moment and moment:sub(1, 10) or "" end

local function units_table(run, context)
  local has_dates, has_notes = false, false
  for _, unit in ipairs(run.units) do
    has_dates, has_notes = has_dates or unit.started ~= nil, has_notes or (unit.group or unit.mode) ~= nil
  end
  local function row_of(name, started, ended, outcome, points, note)
    local row = tables.extend({ name }, has_dates and { started, ended } or {})
    row[#row + 1] = outcome
    row[#row + 1] = run.design.card and points or nil
    row[#row + 1] = has_notes and note or nil
    return row
  end
  local outcome_title = run.design.is_pass_fail and "outcome" or blocks.timed("outcome and age", context)
  return {
    title = has_dates and "Units, with the days on which their start and end were entered (UTC)" or "Units",
    columns = row_of("unit", "started", "ended", outcome_title, "points", "note"),
    rows = tables.map(run.units, function(unit)
      local outcome, points = arithmetic.outcome(unit, run.design), unit.points and card_views.signed(unit.points) or ""
      local note = table.concat(tables.extend({ unit.group }, { unit.mode }), ", ")
      local ended = unit.ended or run.decision ~= "continue" and run.events[#run.events].recorded or nil
      return row_of(tostring(unit.name), day_of(unit.started), day_of(ended), outcome, points, note)
    end),
    is_whole = true,
  }
end

local function departure_blocks(run)
  local sentences = run.as_planned and { "The entries show no departure from the protocol." }
    or tables.extend(
      tables.map(run.departures, function(departure) return departure.text end),
      { run_views.risks_sentence(run) }
    )
  if run.undone > 0 then
    local text = "The operator took back %s. The verdict does not count what was taken back, but the log keeps it."
    sentences[#sentences + 1] = format.say(text, format.count(run.undone, "event"))
  end
  return tables.map(sentences, function(sentence) return { text = sentence } end)
end

local function verdict_blocks(run, context, with_plots)
  local list = {}
  if run.design.card then list = { card_views.card_table(run.design, context), card_views.rule_table(run.design) } end
  tables.extend(list, arithmetic.blocks(run, context))
  local progress = with_plots and plots.try(run, "progress", context)
  list[#list + 1] = progress and { plot = progress } or nil
  return list
end

local function data_blocks(run, context, with_plots)
  local drawn, design = with_plots and probability_plot(run, context), run.design
  local list = { drawn and { plot = drawn } or nil }
  local stops_on_data = design.card or design.check_every or design.checks_events or not design.max_units
  list[#list + 1] = stops_on_data
      and run.decision ~= "continue"
      and {
        text = "This test stopped as soon as its data looked clearly good or clearly bad. So a life or an MTBF that is "
          .. "estimated from these data is biased: it tends to be too long after a pass, and too short after a "
          .. "rejection. Quote the verdict and its confidence, and not such an estimate.",
      }
    or nil
  return list
end

local SHOWN = { accept = "The product has shown %s.", reject = "The product has not shown %s." }

-- After a departure, a pass shows the requirement only if the consumer's risk is known to hold still.
local function requirement_sentence(run, context)
  local requirement, still = terms.requirement_of(run.design), run.regardless
  local is_unsure = run.decision == "accept" and not run.as_planned and not (still and still.decision == "accept")
  if not (requirement and SHOWN[run.decision]) or is_unsure then return terms.requirement(run.design, context) end
  return format.say(SHOWN[run.decision], terms.shown_words(requirement, context))
end

--- The sentences that the report starts with: the verdict, its risks and the requirement.
---@param run TestRun
---@param context ViewContext
---@return string[]
function report.conclusions(run, context)
  local lead = { run_views.headline(run, context), run_views.risks_sentence(run) }
  return tables.extend(lead, { requirement_sentence(run, context) })
end

--- The sections of the final report.
---@param run TestRun
---@param context TermsContext
---@param with_plots boolean?
---@return Section[]
function report.sections(run, context, with_plots)
  local all = {
    { heading = "Requirement and assumptions", blocks = requirement_blocks(run, context) },
    { heading = "The units", blocks = { units_table(run, context) } },
    { heading = "Departures", blocks = departure_blocks(run) },
    {
      heading = run.decision == "continue" and "Where the test stands" or "How the verdict follows",
      blocks = verdict_blocks(run, context, with_plots),
    },
    { heading = "What the data show", blocks = data_blocks(run, context, with_plots) },
  }
  return tables.map(all, function(section) return section.blocks[1] and section or nil end)
end

--- The warnings that only a report looks for, because they take a fit.
---@param run TestRun
---@return string[]
function report.warnings(run)
  local contradiction = shape_check(run)
  return contradiction and warnings.add({}, "shape_contradicted", contradiction) or {}
end

return report
