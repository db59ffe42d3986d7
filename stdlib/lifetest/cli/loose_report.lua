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

local loose_report = {}

local MOST_SECTIONS = 20
-- What goes into an analysis is reported only if there is nothing else, and what a test's own report holds never is.
local INGREDIENTS = { distribution = true, life_data = true, life_set = true }
local PARTS = { temperature = true, law = true, plan = true, step = true, versus_step = true, outlook = true }

--- The latest results that scripts were given.
---@return Result[]
function loose_report.results()
  local analyses, ingredient = {}, nil
  for _, value in ipairs(registry.results or {}) do
    local class = types.class_of(value)
    ingredient = INGREDIENTS[class] and value or ingredient
    analyses[#analyses + 1] = not (INGREDIENTS[class] or PARTS[class]) and value or nil
  end
  return analyses[1] and table.move(analyses, math.max(1, #analyses - MOST_SECTIONS + 1), #analyses, 1, {})
    or { ingredient }
end

local function section_of(value, with_plot)
  local heading = format.capital((getmetatable(value).noun:gsub("^an? ", "")))
  if types.class_of(value) == "plot" then
    return { heading = heading, blocks = { with_plot and { plot = value } or { text = value.title } } }
  end
  return { heading = heading, blocks = render.document(value, {}, with_plot).sections[1].blocks }
end

---@param values Result[]
---@param kind string
---@return string
function loose_report.render(values, kind)
  if kind == "json" then
    return json.encode(json.object { { "format", 1 }, { "plans", {} }, { "results", values } }) .. "\n"
  end
  return render.each({ values }, kind, function()
    return {
      title = "Life test results",
      about = blocks.facts { { "lifetest", core.version }, { "date", render.today() } },
      warnings = result.all_warnings(values),
      sections = tables.map(values, function(value) return section_of(value, render.HAS_PLOTS[kind]) end),
    }
  end)
end

--- The files that some results were read from.
---@param values Result[]
---@return { path: string }[]
function loose_report.files(values)
  return tables.map(values, function(value) return rawget(value, "source") end)
end

return loose_report
