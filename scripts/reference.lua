-- Prints the language reference (`manual`) or the LuaCATS stubs (`stubs`), from the declarations in stdlib/.
dofile "scripts/declarations.lua"
local format = require "lifetest.base.format"
local help = require "lifetest.help"
local subjects = require "lifetest.base.subjects"

local lines = {}
local function add(template, ...) lines[#lines + 1] = template:format(...) end

local function cell(text) return (text:gsub("|", "\\|"):gsub("%*", "\\*")) end

local function document(declaration)
  add(
    "\n### %s\n\n%s",
    declaration.class and "Result: " .. declaration.class or "`" .. help.signature(declaration) .. "`",
    cell(declaration.summary)
  )
  if declaration.class then
    add "\n| field | type | meaning |\n|---|---|---|"
    for _, field in ipairs(declaration.fields) do
      add("| `%s` | `%s` | %s |", field[1], cell(field[2]), cell(field[3]))
    end
    if declaration.plots then add("\nPlots: %s.", table.concat(declaration.plots, ", ")) end
    return
  end
  for i, row in ipairs(help.rows(declaration)) do
    if i == 1 then add "\n| takes | allowed | default | meaning |\n|---|---|---|---|" end
    add("| `%s` | %s | %s | %s |", row[1], cell(row[2]), row[3], cell(row[4]))
  end
  if declaration.returns then add("\nGives `%s`.", declaration.returns) end
  if declaration.example then add("\n```lua\n%s\n```", declaration.example) end
end

local function manual()
  add "# Language reference\n"
  add "Made by `make docs` from the declarations in each subject's `fields.lua`. `help(name)` shows the same.\n"
  add 'Scripts are Lua 5.4. The program has these names in scope; elsewhere they are fields of `require "lifetest"`.'
  add "An unknown or missing field, or a value out of range, is an error that names the line. A file named in a"
  add "script is relative to that script. Anything random takes `seed`, and gives the same result on any number of"
  add "threads.\n"
  for _, chapter in ipairs(subjects.chapters) do
    add("- [%s](#%s)", chapter.title, (chapter.title:lower():gsub(" ", "-")))
  end
  for _, chapter in ipairs(subjects.chapters) do
    add("\n## %s", chapter.title)
    for _, declaration in ipairs(help.declarations(chapter)) do
      document(declaration)
    end
  end
end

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

assert(({ manual = manual, stubs = stubs })[arg[1]], "usage: reference.lua manual|stubs")()
print(table.concat(lines, "\n"))
