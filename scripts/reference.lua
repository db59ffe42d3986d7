-- Writes the language reference from the declarations in stdlib/: reference.lua FOLDER
-- It has an index, FOLDER/reference.md, and a page for each chapter in FOLDER/reference/.
dofile "scripts/declarations.lua"
local help = require "lifetest.render.help"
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

local function save(path)
  local file <close> = assert(io.open(assert(arg[1], "usage: reference.lua FOLDER") .. "/" .. path, "w"))
  assert(file:write(table.concat(lines, "\n"), "\n"))
  lines = {}
end

local function page_of(chapter) return "reference/" .. chapter.title:lower():gsub(" ", "-") .. ".md" end

-- Links to a chapter's functions. An anchor is the heading as GitHub shortens it.
local function links_of(chapter, page)
  local links = {}
  for _, declaration in ipairs(help.declarations(chapter)) do
    if declaration.name and not declaration.name:find(":") then
      local anchor = help.signature(declaration):gsub("[^%w_ ]", ""):gsub(" ", "-")
      links[#links + 1] = ("[`%s`](%s#%s)"):format(declaration.name, page, anchor)
    end
  end
  return table.concat(links, ", ")
end

for _, chapter in ipairs(subjects.chapters) do
  add("# %s\n\nA chapter of the [language reference](../reference.md): %s.", chapter.title, links_of(chapter, ""))
  for _, declaration in ipairs(help.declarations(chapter)) do
    document(declaration)
  end
  save(page_of(chapter))
end

add "# Language reference\n"
add "Made by `make docs` from the declarations in each subject's `fields.lua`. `help(name)` shows the same.\n"
add 'Scripts are Lua 5.4. The program has these names in scope; elsewhere they are fields of `require "lifetest"`.'
add "An unknown or missing field, or a value out of range, is an error that names the line. A file named in a"
add "script is relative to that script. Anything random takes `seed`, and gives the same result on any number of"
add "threads.\n"
add "| chapter | functions |\n|---|---|"
for _, chapter in ipairs(subjects.chapters) do
  add("| [%s](%s) | %s |", chapter.title, page_of(chapter), links_of(chapter, page_of(chapter)))
end
save "reference.md"
