-- Turns results into text, Markdown, HTML, CSV or JSON.
local blocks = require "lifetest.render.blocks"
local declared = require "lifetest.render.fields"
local lazy = require "lifetest.base.lazy"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"

local json = lazy.module "lifetest.render.json"
local plot = lazy.module "lifetest.render.plot"

local render = {}

local FORMATS = {
  text = lazy.module "lifetest.render.text",
  markdown = lazy.module "lifetest.render.markdown",
  html = lazy.module "lifetest.render.html",
  csv = lazy.module "lifetest.render.csv",
}

render.HAS_PLOTS = { markdown = true, html = true }

local function all_fields(value)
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

--- One result as a document without a title.
---@param value Result
---@param context ViewContext
---@return Document
function render.document(value, context)
  return { warnings = result.all_warnings { value }, sections = { { blocks = render.view(value, context) } } }
end

---@param value Result
---@param kind string?
---@return string
function render.of_result(value, kind)
  kind = schema.argument(declared["result:report"], kind or "text")
  if kind == "json" then return json.encode(value) .. "\n" end
  local document = render.document(value, {})
  if render.HAS_PLOTS[kind] and getmetatable(value).declaration.plots then
    table.insert(document.sections[1].blocks, { plot = value:plot() })
  end
  return render.documents({ document }, kind)
end

---@param documents Document[]
---@param kind string any but "json"
---@return string
function render.documents(documents, kind) return FORMATS[kind].render(documents) end

---@param value Result
---@return string
function render.json(value) return json.encode(value) end

---@param value Result
---@param given lifetest.result.plot.fields|string|nil
---@return Plot
function render.plot(value, given) return plot.of(value, given) end

return render
