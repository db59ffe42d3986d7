-- The report of results that belong to no plan.
local blocks = require "lifetest.render.blocks"
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local registry = require "lifetest.base.registry"
local render = require "lifetest.render"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local json = lazy.module "lifetest.render.json"
local plan_report = lazy.module "lifetest.plan.report"

local loose_report = {}

local MOST_SECTIONS = 20
-- The inputs of an analysis (INGREDIENTS) are reported only if there is no analysis. The PARTS of a larger result are
-- never reported, since that result's own section shows them.
local INGREDIENTS = { distribution = true, life_data = true, life_set = true }
local PARTS = { temperature = true, law = true, plan = true, step = true, versus_step = true, outlook = true }

--- Whether a result deserves a section of its own.
---@param value Result
---@return boolean
function loose_report.is_analysis(value)
  local class = types.class_of(value)
  return not (INGREDIENTS[class] or PARTS[class])
end

--- The latest results that scripts were given.
---@return Result[]
function loose_report.results()
  local analyses, ingredient = {}, nil
  for _, value in ipairs(registry.results or {}) do
    ingredient = INGREDIENTS[types.class_of(value)] and value or ingredient
    analyses[#analyses + 1] = loose_report.is_analysis(value) and value or nil
  end
  return analyses[1] and table.move(analyses, math.max(1, #analyses - MOST_SECTIONS + 1), #analyses, 1, {})
    or { ingredient }
end

local function section_of(value, with_plot, time_unit)
  local heading = format.capital((getmetatable(value).noun:gsub("^an? ", "")))
  if types.class_of(value) == "plot" then
    return { heading = heading, blocks = { with_plot and { plot = value } or { text = value.title } } }
  end
  return { heading = heading, blocks = render.document(value, { time_unit = time_unit }, with_plot).sections[1].blocks }
end

local function bare_document(values, sections)
  return {
    title = "Life test results",
    about = blocks.facts { { "lifetest", core.version }, { "date", render.today() } },
    warnings = result.all_warnings(values),
    sections = sections,
  }
end

---@param values Result[]
---@param kind string
---@return string
function loose_report.render(values, kind)
  if kind == "json" then
    return json.encode(json.object { { "format", 1 }, { "plans", {} }, { "results", values } }) .. "\n"
  end
  return render.each({ values }, kind, function()
    return bare_document(
      values,
      tables.map(values, function(value) return section_of(value, render.HAS_PLOTS[kind]) end)
    )
  end)
end

-- A section for each result, which says what was typed, and one table for all the single figures.
local function computed_sections(computed, with_plots, time_unit)
  local sections, figures = {}, {}
  for _, kept in ipairs(computed) do
    if type(kept.value) == "number" then
      figures[#figures + 1] = { kept.entry, kept.value }
    else
      sections[#sections + 1] = section_of(kept.value, with_plots, time_unit)
      table.insert(sections[#sections].blocks, blocks.facts { { "entered as", (kept.entry:gsub("%s+", " ")) } })
    end
  end
  local grid = { title = "Each as it was entered", columns = { "entry", "value" }, rows = figures }
  sections[#sections + 1] = figures[1] and { heading = "Other figures", blocks = { grid } }
  return sections
end

--- The REPL's report: that of its plan, if it has one, together with what its entries computed.
---@param computed Computed[]
---@param plan Plan?
---@param kind string
---@return string
function loose_report.with_computed(computed, plan, kind)
  local values = tables.map(computed, function(kept) return type(kept.value) == "table" and kept.value or nil end)
  if kind == "json" then
    local figures = tables.map(computed, function(kept) return type(kept.value) == "number" and kept or nil end)
    local plans = { plan and plan_report.object(plan) }
    local members = { { "format", 1 }, { "plans", plans }, { "results", values }, { "figures", figures } }
    return json.encode(json.object(members)) .. "\n"
  end
  return render.each({ values }, kind, function()
    local with_plots = render.HAS_PLOTS[kind]
    if not plan then return bare_document(values, computed_sections(computed, with_plots)) end
    local document = plan_report.document(plan, with_plots)
    local last = table.remove(document.sections)
    tables.extend(document.sections, computed_sections(computed, with_plots, plan._sections.time_unit))
    table.insert(document.sections, last)
    result.inherit_warnings(document, { warnings = result.all_warnings(values) })
    return document
  end)
end

--- The files that some results were read from.
---@param values Result[]
---@return { path: string }[]
function loose_report.files(values)
  return tables.map(values, function(value) return rawget(value, "source") end)
end

return loose_report
