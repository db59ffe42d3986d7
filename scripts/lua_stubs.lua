-- Prints the LuaCATS stubs, from the declarations in stdlib/. Editors use them to complete and check a user's script,
-- and the type checker uses them for the language's own source.
dofile "scripts/declarations.lua"
local format = require "lifetest.base.format"
local help = require "lifetest.render.help"
local plan_sections = require "lifetest.plan.sections"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"

local lines = {}
local function add(template, ...) lines[#lines + 1] = template:format(...) end

local result_classes = {}
for _, declaration in ipairs(help.declarations()) do
  if declaration.class then result_classes[declaration.class] = "lifetest." .. declaration.class end
end

local function qualified(annotation) return (annotation:gsub("[%l_]+", result_classes)) end

local stub_table

-- The annotation of a type. A table of named fields gets a class of its own, so that an editor completes them.
local function annotation_of(kind, class)
  if kind.fields then return stub_table(kind, class) end
  if kind.item then return "(" .. annotation_of(kind.item, class) .. ")[]" end
  local options = {}
  for i, option in ipairs(kind.options or {}) do
    options[i] = annotation_of(option, i == 1 and class or class .. i)
  end
  -- A plain table already covers every result, and an editor would ask it for that result's fields.
  local is_table = tables.index_of(options, "table") ~= nil
  options = tables.map(
    options,
    function(option) return not (is_table and option:find("^lifetest%.")) and option or nil end
  )
  return options[1] and table.concat(options, "|") or kind.annotation
end

-- Declares the class of a table of fields, after those of the tables inside it, and gives its name.
function stub_table(holder, class)
  local members, annotations = {}, {}
  for i, field in ipairs(holder.fields) do
    local name, inner = field[1], class .. "." .. field[1]
    local section = plan_sections.declaration(field)
    annotations[name] = section and stub_table(section, inner) or annotation_of(field[2], inner)
    local is_required = field.required and not holder.aliases
    members[i] = ("---@field %s%s %s %s"):format(name, is_required and "" or "?", annotations[name], field[3] or "")
  end
  for _, alias in ipairs(format.sorted_keys(holder.aliases or {})) do
    local name = holder.aliases[alias]
    members[#members + 1] = ("---@field %s? %s Another name for %s."):format(alias, annotations[name] or "number", name)
  end
  add("\n---@class (exact) %s\n%s", class, table.concat(members, "\n"))
  return class
end

local function stub_function(declaration)
  local prefix, parameters, annotated = "lifetest." .. declaration.name:gsub(":", "."), {}, {}
  for i, argument in ipairs(declaration.arguments or {}) do
    parameters[i] = argument[1]
    local annotation = annotation_of(argument[2], prefix .. "." .. argument[1])
    annotated[i] = ("---@param %s? %s %s\n"):format(argument[1], annotation, argument[3])
  end
  local fields = declaration.fields and stub_table(declaration, prefix .. ".fields")
  add("\n--- %s", declaration.summary)
  if declaration.curried then
    add("---@param name string\n---@return fun(sections: %s): lifetest.plan", fields)
    return add("function %s(name) end", prefix)
  end
  if fields then
    parameters[#parameters + 1] = "fields"
    annotated[#annotated + 1] = ("---@param fields? %s%s\n"):format(fields, prefix:find("%.plot$") and "|string" or "")
  end
  annotated[#annotated + 1] = declaration.returns and ("---@return %s\n"):format(qualified(declaration.returns))
  local name = declaration.name:find(":") and "_" .. declaration.name or prefix
  add("%sfunction %s(%s) end", table.concat(annotated), name, table.concat(parameters, ", "))
end

local function stub_result(declaration)
  local class = declaration.class
  add("\n--- %s\n---@class lifetest.%s%s", declaration.summary, class, class == "result" and "" or ": lifetest.result")
  for _, field in ipairs(declaration.fields) do
    add("---@field %s %s %s", field[1], qualified(field[2]), field[3])
  end
  add("local _%s = {}", class)
end

add "---@meta lifetest\n\n---@class lifetest\n---@field version string\nlocal lifetest = {}"
for _, declaration in ipairs(help.declarations()) do
  if declaration.class then stub_result(declaration) end
end
for _, declaration in ipairs(help.declarations()) do
  if declaration.name then stub_function(declaration) end
end
add "\n-- The program has these in scope."
for _, name in ipairs(format.sorted_keys(subjects.home)) do
  add("%s = lifetest.%s", name, name)
end
add "\nreturn lifetest"
print(table.concat(lines, "\n"))
