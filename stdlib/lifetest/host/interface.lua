-- Describes every function and class for a binding to another language, such as Python, from the declarations.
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

--- Whether a method turns one number into numbers, so that a host may give it a list and get a list.
---@param declaration Declaration
---@return boolean
function interface.takes_lists(declaration)
  local arguments = declaration.arguments or {}
  return declaration.name:find(":", 1, true) ~= nil
    and #arguments == 1
    and arguments[1][2].annotation == "number"
    and not declaration.fields
    and (declaration.returns or ""):find("^number") ~= nil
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
    takes_lists = interface.takes_lists(declaration),
  }
end

-- The classes whose results stand in lists, like the rows of a table.
local function row_classes()
  local is_row = { interval = true }
  for _, declaration in ipairs(help.declarations()) do
    for _, field in ipairs(declaration.class and declaration.fields or {}) do
      is_row[tostring(field[2]):match("^([%l_]+)%[%]") or ""] = true
    end
  end
  return is_row
end

--- Methods are named as "class:method".
---@return { functions: Fields[], classes: Fields[] }
function interface.all()
  local all, is_row = { functions = {}, classes = {} }, row_classes()
  for _, declaration in ipairs(help.declarations()) do
    if declaration.class then
      local fields = tables.map(
        declaration.fields,
        function(field)
          return { name = field[1], annotation = field[2], help = field[3], hidden = field.hidden or false }
        end
      )
      table.insert(all.classes, {
        name = declaration.class,
        summary = declaration.summary,
        fields = fields,
        plots = declaration.plots,
        is_row = is_row[declaration.class] or false,
      })
    else
      table.insert(all.functions, function_of(declaration))
    end
  end
  return all
end

return interface
