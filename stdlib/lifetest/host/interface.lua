-- Each function and class as a binding needs it, from the declarations.
local format = require "lifetest.base.format"
local help = require "lifetest.render.help"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local interface = {}

local function parameter_of(field, is_positional)
  return {
    name = field[1],
    annotation = field[2].annotation,
    help = ("%s (%s)"):format(field[3], field[2].text),
    positional = is_positional,
    default = field.default,
    required = field.required or false,
  }
end

local function function_of(declaration)
  local parameters = tables.map(
    declaration.curried and { { "name", types.string, "Its name." } } or declaration.arguments or {},
    function(field) return parameter_of(field, true) end
  )
  tables.extend(parameters, tables.map(declaration.fields or {}, function(field) return parameter_of(field, false) end))
  for _, alias in ipairs(format.sorted_keys(declaration.aliases or {})) do
    parameters[#parameters + 1] = parameter_of({
      alias,
      schema.field(declaration, declaration.aliases[alias])[2],
      "Another name for " .. declaration.aliases[alias] .. ".",
    }, false)
  end
  return {
    name = declaration.name,
    summary = declaration.summary,
    parameters = parameters,
    returns = declaration.returns,
  }
end

--- Methods are named as "class:method".
---@return { functions: Fields[], classes: Fields[] }
function interface.all()
  local all = { functions = {}, classes = {} }
  for _, declaration in ipairs(help.declarations()) do
    if declaration.class then
      local fields = tables.map(
        declaration.fields,
        function(field) return { name = field[1], annotation = field[2], help = field[3] } end
      )
      table.insert(
        all.classes,
        { name = declaration.class, summary = declaration.summary, fields = fields, plots = declaration.plots }
      )
    else
      table.insert(all.functions, function_of(declaration))
    end
  end
  return all
end

return interface
