-- The register of subjects, which init.lua fills. A subject is a folder with its functions (init.lua), their
-- declarations (fields.lua), and as it needs them the text of its results (view.lua) and their plots (plots.lua).
local core = require "lifetest.core"
local lazy = require "lifetest.base.lazy"

local subjects = {
  chapters = {}, ---@type { title: string, folders: string[] }[] in the manual's order
  home = {}, ---@type table<string, string> the folder of each of the language's functions
  name_of = {}, ---@type table<function, string> of each function handed out, so that `weibull` can be a value
  renderer = nil, ---@type { of_result: function, json: function, plot: function } what gives results their text
}

local handed_out = {}

--- Starts a chapter of the manual, and gives the function that adds a subject to it.
---@param title string
---@return fun(folder: string, names: string) # takes the folder as in "fit.forecast", and its functions' names
function subjects.chapter(title)
  local folders = {}
  table.insert(subjects.chapters, { title = title, folders = folders })
  return function(folder, names)
    folders[#folders + 1] = folder
    for name in names:gmatch("[^ ]+") do
      subjects.home[name] = folder
    end
  end
end

--- One of the language's functions, as scripts see it.
---@param name string
---@return function?
function subjects.entry(name)
  if subjects.home[name] and not handed_out[name] then
    local entry = core.entry(lazy.load("lifetest." .. subjects.home[name])[name], name)
    subjects.name_of[entry] = name
    handed_out[name] = entry
  end
  return handed_out[name]
end

--- A subject's "fields", "view" or "plots"; an empty table if it has none.
---@param folder string
---@param part string
---@return any
function subjects.part(folder, part) return lazy.load("lifetest." .. folder .. "." .. part, true) or {} end

return subjects
