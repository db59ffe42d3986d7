-- Prints the LuaCATS stubs, from the declarations in stdlib/.
dofile "scripts/declarations.lua"
local format = require "lifetest.base.format"
local help = require "lifetest.render.help"
local subjects = require "lifetest.base.subjects"

local lines = {}
local function add(template, ...) lines[#lines + 1] = template:format(...) end

local function stub_function(declaration, qualified)
  local parameters, options = {}, "lifetest." .. declaration.name:gsub(":", ".") .. ".fields"
  if declaration.fields then add("\n---@class (exact) %s", options) end
  for _, field in ipairs(declaration.fields or {}) do
    add(
      "---@field %s%s %s %s",
      field[1],
      field.required and not declaration.aliases and "" or "?",
      field[2].annotation,
      field[3]
    )
  end
  for _, alias in ipairs(format.sorted_keys(declaration.aliases or {})) do
    add("---@field %s? number Another name for %s.", alias, declaration.aliases[alias])
  end
  add("\n--- %s", declaration.summary)
  for i, argument in ipairs(declaration.arguments or {}) do
    add("---@param %s %s %s", argument[1], argument[2].annotation, argument[3])
    parameters[i] = argument[1]
  end
  if declaration.curried then
    add("---@param name string\n---@return fun(sections: %s): lifetest.plan\nfunction lifetest.plan(name) end", options)
    return
  end
  if declaration.fields then add("---@param fields? %s", options) end
  parameters[#parameters + 1] = declaration.fields and "fields"
  if declaration.returns then add("---@return %s", qualified(declaration.returns)) end
  add(
    "function %s(%s) end",
    declaration.name:find(":") and "_" .. declaration.name or "lifetest." .. declaration.name,
    table.concat(parameters, ", ")
  )
end

local function stubs()
  local classes = {}
  local function qualified(annotation) return (annotation:gsub("[%l_]+", classes)) end
  for _, declaration in ipairs(help.declarations()) do
    if declaration.class then classes[declaration.class] = "lifetest." .. declaration.class end
  end
  add "---@meta lifetest\n\n---@class lifetest\n---@field version string\nlocal lifetest = {}"
  for _, declaration in ipairs(help.declarations()) do
    if declaration.class then
      add(
        "\n--- %s\n---@class lifetest.%s%s",
        declaration.summary,
        declaration.class,
        declaration.class == "result" and "" or ": lifetest.result"
      )
      for _, field in ipairs(declaration.fields) do
        add("---@field %s %s %s", field[1], qualified(field[2]), field[3])
      end
      add("local _%s = {}", declaration.class)
    else
      stub_function(declaration, qualified)
    end
  end
  add "\n-- The program has these in scope."
  for _, name in ipairs(format.sorted_keys(subjects.home)) do
    add("%s = lifetest.%s", name, name)
  end
  add "\nreturn lifetest"
end

stubs()
print(table.concat(lines, "\n"))
