-- Writes the plan that analyses a data file, from what the file holds and from --set.
local code = require "lifetest.base.code"
local core = require "lifetest.core"
local data_view = require "lifetest.data.view"
local errors = require "lifetest.base.errors"
local flags = require "lifetest.cli.data_flags"
local format = require "lifetest.base.format"
local models = require "lifetest.cli.data_models"
local paths = require "lifetest.base.paths"
local questions = require "lifetest.cli.questions"
local registry = require "lifetest.base.registry"
local routes = require "lifetest.cli.data_routes"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"
local warnings = require "lifetest.base.warnings"

-- The sections in the order in which they are written.
local SECTIONS = "time_unit part author date signature distribution data families fitting modes groups acceleration "
  .. "kaplan_meier forecast assessment"

-- Reads the file with its stress set aside, asking about its doubts at a terminal. Also gives the options that result.
-- If the file turns out to hold something else than lives, it gives only the route for that.
local function first_reading(path, options, stress)
  local ignored = stress and tables.extend({ stress }, options.ignore or {})
  local answered = tables.merge(options, { ignore = ignored })
  local is_read, sample = pcall(assert(subjects.entry("read_data")), path, answered)
  core.checkpoint()
  local route = routes.recognising(path, answered, is_read and sample or nil)
  if route then return nil, {}, route end
  if not is_read then
    answered = questions.settle(path, answered, flags.value)
    sample = subjects.entry("read_data")(path, answered)
  end
  ignored = tables.map(answered.ignore or {}, function(column) return column ~= stress and column or nil end)
  answered.ignore = ignored[1] and ignored
  return sample, answered
end

-- Times are never converted. So where the file states one unit and the flag another, the report keeps the file's.
local function time_unit_of(request)
  local stated, asked = request.sample.source.time_unit, request.own.time_unit
  local meant = asked and vocabulary.time_unit(asked)
  if not (stated and asked) or meant == stated then return asked or stated end
  local outcome = meant and format.fill("so --set time_unit=%s is not used", asked)
    or format.fill("and the report only labels them %s", asked)
  local text = format.fill("The file gives its times in %s. They are not converted, %s.", stated, outcome)
  warnings.add(request.advice, "time_unit_mismatch", text)
  return meant and stated or asked
end

local function warn_of_split_time(request)
  local typed = flags.maybe_one_time(request.own.reliability_at or {})
  if not typed then return end
  local text = "In --set reliability_at, %s was read as two times. If it is one, write it with no comma: %s."
  warnings.add(request.advice, "comma_in_time", format.fill(text, typed, (typed:gsub(",", ""))))
end

-- A warranty alone asks for all the failures that are still to come under it.
local function forecast_of(own)
  local horizon = own.horizon or own.warranty
  return horizon and { horizon = horizon, warranty = own.warranty, confidence = own.confidence }
end

local function assessment_of(own)
  local requirement = schema.one_of("--set", own, { "required_life", "required_mtbf" }, true)
  if own.required_reliability and not own.required_life then
    errors.raise("--set required_reliability needs the time at which it must hold: add --set required_life=TIME")
  end
  return requirement
    and {
      reliability = own.required_life and (own.required_reliability or 0.9),
      time = own.required_life,
      mtbf = own.required_mtbf,
      confidence = own.confidence,
      method = not (own.method or ""):find("^rank") and own.method or nil,
    }
end

-- Refuses a flag for a parameter that the family lacks.
local function check_held(own, family)
  local takes = tables.map(
    subjects.part("life.distribution", "fields")[subjects.name_of[family]].fields,
    function(field) return field[1] end
  )
  for flag, parameter in pairs { shape = "shape", sigma = "sigma", sd = "sd", minimum_life = "location" } do
    if own[flag] and not tables.index_of(takes, parameter) then
      errors.raise(
        "--set %s does not go with the distribution %s, which has no such parameter",
        flag,
        subjects.name_of[family]
      )
    end
  end
end

-- Without a failure only a known shape gives a bound. An exponential life is a Weibull whose shape is 1.
local function allow_for_no_failure(request, family)
  local own, sample = request.own, request.sample
  if sample.failed > 0 or own.shape then return family end
  if family == subjects.entry("exponential") then
    own.shape = 1
    return subjects.entry("weibull")
  end
  errors.fail(
    "no_estimate",
    "%s has no failure, so no life can be estimated. If the Weibull shape is known, --set shape=VALUE gives a lower "
      .. "bound. For a constant failure rate, add --set distribution=exponential.\n%s",
    request.path,
    table.concat(tables.extend({ data_view.summary(sample) }, sample.warnings), "\n")
  )
end

local function written(request, sections)
  local path, options = request.path, request.options
  local reading = ("read_data(%s%s)"):format(code.lua(path), next(options) and ", " .. code.lua(options) or "")
  local lines = { ("plan %s {"):format(code.lua(paths.name(path))) }
  for name in SECTIONS:gmatch("[^ ]+") do
    local value = sections[name] or request.own[name]
    local text = name == "data" and reading or value and code.lua(value)
    lines[#lines + 1] = text and ("  %s = %s,"):format(name, text) or nil
  end
  return table.concat(lines, "\n") .. "\n}\n"
end

--- Gives the script, and the warnings that its report should have.
---@param path string
---@return string, string[]
return function(path)
  registry.has_no_script = true
  local chosen = routes.chosen()
  if chosen then return chosen.write(path) end
  local own, given = flags.read()
  local family = models.function_named("distribution", "life.distribution", own.distribution or own.family or "weibull")
  local assessment = assessment_of(own)
  check_held(own, family)
  local sample, options, route = first_reading(path, given, own.stress)
  if not sample then return assert(route).write(path) end
  ---@type DataRequest
  local request = { path = path, own = own, options = options, sample = sample, advice = {} }
  if own.method ~= "kaplan_meier" then own.distribution = allow_for_no_failure(request, family) end
  warn_of_split_time(request)
  local sections = models.sections(request)
  sections.time_unit, sections.forecast, sections.assessment = time_unit_of(request), forecast_of(own), assessment
  return written(request, sections), request.advice
end
