-- Writes the plan that analyses a data file, from what the file holds and from --set.
local code = require "lifetest.base.code"
local core = require "lifetest.core"
local data_view = require "lifetest.data.view"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local of_read = require "lifetest.read.fields"
local parameters = require "lifetest.plan.parameters"
local paths = require "lifetest.base.paths"
local questions = require "lifetest.cli.questions"
local registry = require "lifetest.base.registry"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local vocabulary = require "lifetest.read.vocabulary"

-- The options of the analysis. The others are those of read_data.
local WORDS =
  { "distribution", "family", "side", "method", "time_unit", "part", "author", "date", "signature", "law", "unit" }
local NUMBERS = { "confidence", "components", "shape", "sigma", "sd", "use" }
local OTHERS = { "limited", "stress" }
local LISTS, TEXTS = { failed = true, ignore = true }, { as_of = true }
local SWITCHES = { limited = true, signature = true, cumulative = true }
local TRUTHS = { ["true"] = true, yes = true, ["false"] = false, no = false }
local SECTIONS = {
  "time_unit",
  "part",
  "author",
  "date",
  "signature",
  "distribution",
  "data",
  "families",
  "fitting",
  "modes",
  "groups",
  "acceleration",
}

-- A few digits are the number of a column or a sheet.
local function column_value(text)
  return text:find("^%d%d?%d?%d?$") and math.tointeger(tonumber(text)) or text ~= "false" and text
end

local function setting_value(name, text)
  if tables.index_of(NUMBERS, name) or name == "units" then
    return not text:find(",") and core.read_number(text).with_point
      or errors.raise("--set %s must be a number with a point as its decimal mark, not %s", name, errors.show(text))
  end
  if SWITCHES[name] and TRUTHS[text] ~= nil then return TRUTHS[text] end
  if tables.index_of(WORDS, name) or TEXTS[name] then return text end
  if not LISTS[name] then return column_value(text) end
  local items = {}
  for item in text:gmatch("[^,]+") do
    items[#items + 1] = name == "ignore" and column_value(item) or item
  end
  return items
end

local function read_settings()
  local own, options = {}, {}
  local of_reading = tables.map(
    of_read.read_data.fields,
    function(field) return field[1] ~= "stresses" and field[1] or nil end
  )
  local known = tables.extend(tables.extend(tables.extend(tables.extend({}, WORDS), NUMBERS), OTHERS), of_reading)
  for name, text in pairs(parameters.settings) do
    if not tables.index_of(known, name) then
      errors.raise(
        "--set: a data file has no option '%s'%s. They are: %s",
        name,
        errors.suggest(name, known),
        table.concat(known, ", ")
      )
    end
    local into = tables.index_of(of_reading, name) and options or own
    into[name], parameters.used[name] = setting_value(name, tostring(text)), text
  end
  return own, options
end

local function function_named(option, home, name)
  local names = tables.map(
    format.sorted_keys(subjects.home),
    function(each) return subjects.home[each] == home and each or nil end
  )
  return subjects.entry(
    schema.value("--set", option, types.choice(table.unpack(names)), (format.lower(name):gsub("[ -]", "_")))
  )
end

-- A title that says what it is becomes the name of the stress.
local function acceleration_of(own, options, suggested)
  local key = own.stress
    or suggested and suggested.key
    or errors.raise("--set use needs the column of the stress too: --set stress=COLUMN")
  local title = type(key) == "string" and key or ""
  local unit = own.unit or vocabulary.temperature_unit(title)
  if
    not unit
    and (
      vocabulary.name(title):find("^temp")
      or vocabulary.name(title) == "oven"
      or own.law == "arrhenius"
      or own.law == "eyring"
    )
  then
    errors.raise("the temperatures need their unit: add --set unit=celsius, kelvin or fahrenheit")
  end
  unit = unit and function_named("unit", "life.temperature", unit)
  local name = unit and "temperature" or "stress"
  options.stresses = { [name] = unit and { key, unit = unit } or key }
  return {
    laws = { [name] = function_named("law", "life.law", own.law or unit and "arrhenius" or "inverse_power") },
    use = { [name] = unit and unit(own.use) or own.use },
  }
end

local function bounds_of(own)
  local bounds = { confidence = own.confidence, side = own.side, method = own.method }
  return next(bounds) and bounds
end

-- The sections that tell the file's modes, groups or levels apart, if they can be fitted. Also gives advice.
local function parts_of(path, own, options, sample)
  local suggested, sections, advice = sample._suggested, {}, {}
  local function try(role, key, analysis)
    local trial = tables.merge(options, { [role] = key })
    local is_fitted, failure = pcall(
      function()
        return subjects.entry(analysis) {
          distribution = own.distribution,
          data = subjects.entry("read_data")(path, trial),
        }
      end
    )
    core.checkpoint()
    if is_fitted then
      options[role], sections[role .. "s"] =
        key, { bounds = bounds_of(own), confidence = role == "group" and own.confidence or nil }
    else
      advice[#advice + 1] = format.fill(
        "The %ss are not told apart, since %s.",
        role,
        tostring(failure):gsub("^.-[%l_]: ", ""):match("^[^.]*")
      )
    end
  end
  if sample.modes[2] or suggested.mode then try("mode", options.mode or suggested.mode, "fit_modes") end
  local stress = options.group == nil
    and not suggested.group
    and (own.stress or suggested.stress and suggested.stress.key)
  if sample.groups[2] or suggested.group or stress then
    try("group", options.group or suggested.group or stress, "compare_groups")
  end
  advice[#advice + 1] = stress
      and format.fill("If the column %s is a stress, add --set use=VALUE for the life in service.", code.lua(stress))
    or nil
  return sections, advice
end

-- Reads the file with its stress set aside, asking about its doubts at a terminal. Also gives the options that result.
local function first_reading(path, options, stress)
  local ignored = stress and tables.extend({ stress }, options.ignore or {})
  local answered = questions.settle(path, tables.merge(options, { ignore = ignored }), setting_value)
  local sample = subjects.entry("read_data")(path, answered)
  ignored = tables.map(answered.ignore or {}, function(column) return column ~= stress and column or nil end)
  answered.ignore = ignored[1] and ignored
  return sample, answered
end

--- Gives the script, and what the user should be told.
---@param path string
---@return string, string[]
return function(path)
  registry.has_no_script = true
  local own, options = read_settings()
  own.distribution = function_named("distribution", "life.distribution", own.distribution or own.family or "weibull")
  if not own.use then schema.forbid("--set", own, { "law", "unit" }, "without use") end
  local sample
  sample, options = first_reading(path, options, own.stress)
  local held = { shape = own.shape, sigma = own.sigma, sd = own.sd }
  local fitting = {
    bounds = bounds_of(own),
    components = own.components,
    limited = own.limited,
    fixed = next(held) and held,
  }
  local model_option, sections, advice =
    own.components and "components" or own.limited and "limited" or next(held), {}, {}
  if own.use then
    schema.forbid("--set", own, { "components", "limited" }, "with use")
    sections.acceleration = tables.merge(acceleration_of(own, options, sample._suggested.stress), fitting)
  elseif not model_option then
    sections, advice = parts_of(path, own, options, sample)
  elseif sample.modes[2] or sample.groups[2] or sample._suggested.mode or sample._suggested.group then
    advice[1] =
      format.fill("With --set %s, all rows are one sample. Leave it out to tell modes or groups apart.", model_option)
  end
  sections.fitting = not next(sections) and next(fitting) and fitting or nil
  if sample.failed == 0 and not own.shape then
    errors.raise(
      "%s has no failure, so no life can be estimated. If the Weibull shape is known, --set shape=VALUE gives a lower "
        .. "bound.\n%s",
      path,
      table.concat(tables.extend({ data_view.summary(sample) }, sample.warnings), "\n")
    )
  end
  sections.families = not model_option and {} or nil
  sections.time_unit = own.time_unit or sample.source.time_unit
  local lines = { ("plan %s {"):format(code.lua(paths.name(path))) }
  for _, name in ipairs(SECTIONS) do
    local value = sections[name] or own[name]
    local text = name == "data"
        and ("read_data(%s%s)"):format(code.lua(path), next(options) and ", " .. code.lua(options) or "")
      or value and code.lua(value)
    lines[#lines + 1] = text and ("  %s = %s,"):format(name, text) or nil
  end
  return table.concat(lines, "\n") .. "\n}\n", advice
end
