-- Turns results into text, Markdown, HTML, CSV or JSON.
local blocks = require "lifetest.render.blocks"
local core = require "lifetest.core"
local declared = require "lifetest.render.fields"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"

local glossary = lazy.module "lifetest.render.glossary"
local json = lazy.module "lifetest.render.json"
local overlay = lazy.module "lifetest.render.overlay"
local plot = lazy.module "lifetest.render.plot"

local render = {}

local FORMATS = {
  text = lazy.module "lifetest.render.text",
  markdown = lazy.module "lifetest.render.markdown",
  html = lazy.module "lifetest.render.html",
  csv = lazy.module "lifetest.render.csv",
}

render.HAS_PLOTS = { markdown = true, html = true }

local function all_fields(value, _)
  return {
    blocks.facts(tables.map(getmetatable(value).declaration.fields, function(field)
      local member = result.peek(value, field[1])
      return member ~= nil and not field.hidden and { field[1]:gsub("_", " "), blocks.value(member) } or nil
    end)),
  }
end

--- A result's blocks. A class without a view of its own lists its fields.
---@param value Result
---@param context ViewContext
---@return Block[]
function render.view(value, context)
  local declaration = getmetatable(value).declaration
  return (subjects.part(declaration.subject, "view")[declaration.class] or all_fields)(value, context)
end

--- One result as a document. It has no title, unless the view lays out a whole document for its class.
---@param value Result
---@param context ViewContext
---@param with_plot boolean?
---@return Document
function render.document(value, context, with_plot)
  local declaration = getmetatable(value).declaration
  local whole = (subjects.part(declaration.subject, "view").documents or {})[declaration.class]
  if whole then return whole(value, with_plot) end
  local list, kinds = render.view(value, context), declaration.plots
  local drawn = with_plot and kinds and plot.try(value, kinds[1], context)
  list[#list + 1] = drawn and { plot = drawn } or nil
  return { warnings = result.all_warnings { value }, sections = { { blocks = list } } }
end

---@param value Result
---@param kind string?
---@return string
function render.of_result(value, kind)
  kind = schema.argument(declared["result:report"], kind or "text")
  if kind == "json" then return json.encode(value) .. "\n" end
  return render.each({ value }, kind, function() return render.document(value, {}, render.HAS_PLOTS[kind]) end)
end

--- A document for each of some values, in one format.
---@generic T
---@param values T[]
---@param kind string
---@param document_of fun(value: T): Document
---@return string
function render.each(values, kind, document_of)
  local _ <close> = setmetatable({}, { __close = function() format.keeps_digits = false end })
  format.keeps_digits = kind == "csv"
  return render.documents(tables.map(values, document_of), kind)
end

---@return string
function render.today() return core.now():sub(1, 10) end

---@param documents Document[]
---@param kind string any but "json"
---@return string
function render.documents(documents, kind)
  -- A document with a title is a report, which others will read. One without is a result that its author printed.
  for _, document in ipairs(documents) do
    if document.title then glossary.explain(document) end
  end
  return FORMATS[kind].render(documents)
end

---@param value Result
---@return string
function render.json(value) return json.encode(value) end

---@param value Result
---@param given lifetest.result.plot.fields|string|nil
---@return Plot
function render.plot(value, given) return plot.of(value, given) end

---@param given lifetest.overlay.fields
---@return Plot
function render.overlay(given) return overlay(given) end

return render
