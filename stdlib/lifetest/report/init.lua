-- Turns results and plans into text, Markdown, HTML, CSV or JSON.
local blocks = require "lifetest.report.blocks"
local declared = require "lifetest.fields.plan"
local result = require "lifetest.result"
local schema = require "lifetest.schema"
local tables = require "lifetest.tables"

local report = {}

local HAS_PLOTS = { markdown = true, html = true }

local function all_fields(value)
  return {
    blocks.facts(tables.map(getmetatable(value).declaration.fields, function(field)
      local member = result.peek(value, field[1])
      return member ~= nil and { field[1]:gsub("_", " "), blocks.value(member) } or nil
    end)),
  }
end

--- A result's blocks. A class without a view of its own lists its fields.
---@param value Result
---@param context { time_unit: string? }
---@return Block[]
function report.view(value, context)
  local declaration = getmetatable(value).declaration
  return (require("lifetest.report.views." .. declaration.subject)[declaration.class] or all_fields)(value, context)
end

--- One result as a document without a title.
---@param value Result
---@param context { time_unit: string? }
---@return Document
function report.document(value, context)
  return { warnings = value.warnings, sections = { { blocks = report.view(value, context) } } }
end

---@param value Result
---@param kind string?
---@return string
function report.of_result(value, kind)
  kind = schema.argument(declared["result:report"], kind or "text")
  if kind == "json" then return require("lifetest.report.json").encode(value) .. "\n" end
  local document = report.document(value, {})
  if HAS_PLOTS[kind] and getmetatable(value).declaration.plots then
    table.insert(document.sections[1].blocks, { plot = value:plot() })
  end
  return require("lifetest.report." .. kind).render { document }
end

---@param plans Plan[]
---@param kind string
---@return string
function report.of_plans(plans, kind)
  local of_plan = require "lifetest.report.plan"
  if kind ~= "json" then
    return require("lifetest.report." .. kind).render(
      tables.map(plans, function(plan) return of_plan.document(plan, HAS_PLOTS[kind]) end)
    )
  end
  local json = require "lifetest.report.json"
  return json.encode(json.object { { "format", 1 }, { "plans", tables.map(plans, of_plan.object) } }) .. "\n"
end

return report
