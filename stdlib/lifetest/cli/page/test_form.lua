-- The form of "Plan a test", in the engineer's words. Its controls come from the declarations of `plan`, `qualify` and
-- `protocol`. This file only orders and words them, and a field that it does not name is shown under "More options".
local controls = require "lifetest.cli.page.controls"
local tables = require "lifetest.base.tables"

local test_form = {}

-- The page shows the plan's unit of time in place of this suffix.
local TIME = "time_unit"

--- What a requirement can be about, and the fields that only it has.
test_form.GOALS = {
  { value = "life", label = "A life", paths = "reliability time design_time distribution shape sigma sd" },
  { value = "mtbf", label = "An MTBF", paths = "mtbf design_mtbf" },
  { value = "pass_fail", label = "Pass or fail", paths = "reliability design_reliability" },
}
-- Items that only pass or fail have no time, so they have none of these.
local NEEDS_TIME = "time_unit costs.time deadline inspect_every acceleration_factor"

-- Each field has its path, its label, its help and its suffix.
local GROUPS = {
  {
    title = "The requirement",
    { "name", "Name of the test", "" },
    { "time_unit", "Unit of time", "Such as hours, cycles or km." },
    { "reliability", "Reliability", "90% at a time is a B10 life." },
    { "time", "At a life of", "", TIME },
    { "mtbf", "Required MTBF", "", TIME },
    { "confidence", "Confidence", "A product that only just meets it fails this often." },
  },
  {
    title = "A good product",
    { "design_time", "Really lasts", "At that reliability. Leave it empty if unknown.", TIME },
    { "design_mtbf", "Really has an MTBF of", "Leave it empty if you do not know.", TIME },
    { "design_reliability", "Really has a reliability of", "Leave it empty if you do not know." },
    { "producer_risk", "May fail the test", "The producer's risk." },
    { "shape", "Weibull shape", "All that you know of it: one value, or a range. Wear-out is above 1." },
  },
  {
    title = "The rig",
    { "stands", "Stands", "How many units can run at once." },
    { "inspect_every", "Inspected every", "Leave it empty if each failure is seen as it happens.", TIME },
    { "deadline", "Deadline", "95% of tests must end by then.", TIME },
    { "max_units", "Units available", "No run of the test may need more." },
  },
  {
    title = "Costs",
    { "costs.unit", "Each unit", "" },
    { "costs.time", "Rig time", "For each unit of time." },
    { "costs.setup", "Setting up", "" },
  },
  {
    title = "For the protocol",
    is_folded = true,
    { "part", "Part", "" },
    { "author", "Author", "" },
    { "protocol.failure", "What counts as a failure", 'Such as "a leak of more than 5 ml an hour".' },
    { "protocol.conditions", "Conditions on the stands", "The loads and the environment, in words." },
    { "protocol.sources.requirement", "Source of the requirement", "Such as the number of a specification." },
    { "protocol.sources.design", "Source of a good product's life", "" },
    { "protocol.sources.shape", "Source of the shape", "" },
    { "protocol.show_costs", "Show the costs", "A customer need not see them." },
  },
}

--- The form's first values, which are those of examples/pump_seal.lua.
test_form.EXAMPLE = {
  goal = "life",
  name = "Pump seal",
  time_unit = "hours",
  reliability = "90",
  time = "500",
  confidence = "90",
  design_time = "1200",
  producer_risk = "5",
  shape = "2",
  ["shape.high"] = "4.5",
  stands = "4",
  inspect_every = "168",
  ["costs.unit"] = "500",
  ["costs.time"] = "3",
}

local function named(declaration, names)
  return tables.map(declaration.fields, function(field) return tables.index_of(names, field[1]) and field or nil end)
end

local function has_word(words, word) return (" " .. words .. " "):find(" " .. word .. " ", 1, true) ~= nil end

-- The goals that a field belongs to, or nil if it belongs to all.
local function goals_of(path)
  if has_word(NEEDS_TIME, path) then return { "life", "mtbf" } end
  local goals = tables.map(test_form.GOALS, function(goal) return has_word(goal.paths, path) and goal.value or nil end)
  return goals[1] and goals
end

local function index_by_path(list, by_path)
  for _, control in ipairs(list) do
    by_path[control.path], control.goals = control, goals_of(control.path)
    index_by_path(control.controls or {}, by_path)
  end
end

--- The controls of each part of the plan, and the same controls in the groups that the page shows.
---@return { heading: Control[], requirement: Control[], protocol: Control[], groups: Fields[] }
function test_form.build()
  local of_protocol = named(controls.declaration("protocol"), { "failure", "conditions", "sources", "show_costs" })
  local form = {
    heading = controls.of_fields(named(controls.declaration("plan"), { "time_unit", "part", "author" })),
    requirement = controls.of_fields(controls.declaration("qualify").fields),
    protocol = controls.of_fields(of_protocol, "protocol"),
  }
  local by_path, is_placed = { name = { kind = "text", name = "name", path = "name" } }, {}
  for _, list in ipairs { form.heading, form.requirement, form.protocol } do
    index_by_path(list, by_path)
  end
  form.groups = tables.map(GROUPS, function(group)
    local list = tables.map(group, function(field)
      local control = by_path[field[1]]
      control.label, control.help, control.suffix = field[2], field[3], field[4] or control.suffix
      is_placed[field[1]:match("^[^.]+")] = true
      return control
    end)
    return { title = group.title, is_folded = group.is_folded, controls = list }
  end)
  local rest = tables.map(form.requirement, function(control) return not is_placed[control.name] and control or nil end)
  table.insert(form.groups, { title = "More options", is_folded = true, controls = rest })
  return form
end

--- The values without those of the fields that the chosen goal does not show.
---@param values table<string, string>
---@return table<string, string>
function test_form.values_shown(values)
  local shown = {}
  for path, value in pairs(values) do
    local goals = goals_of((path:gsub("%.high$", "")))
    shown[path] = (not goals or tables.index_of(goals, values.goal)) and value or nil
  end
  -- The producer's risk is about a good product, so without one it means nothing.
  local design = (shown.design_time or "") .. (shown.design_mtbf or "") .. (shown.design_reliability or "")
  shown.producer_risk = design:find("%S") and shown.producer_risk or nil
  return shown
end

return test_form
