-- The starter plans that --new prints.
local STARTERS = require "lifetest.cli.starter_plans"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"
local text = require "lifetest.render.text"

local starters = {}

--- Each starter's kind, its purpose and its code.
---@type string[][]
starters.ALL = STARTERS

--- What --new prints.
---@param kind string
---@return string? text
---@return string? reason why there is none
function starters.script(kind)
  local kinds = tables.map(STARTERS, function(starter) return starter[1] end)
  local starter = STARTERS[tables.index_of(kinds, kind)]
  if starter then
    return ("-- %s.\n-- Run it with: lifetest THIS_FILE\n\n%s\n"):format(format.capital(starter[2]), starter[3])
  end
  if kind == "list" then return text.block({ facts = STARTERS }, "") .. "\n" end
  return nil, format.fill("--new takes %s, not '%s'", format.list(kinds, "or"), kind)
end

return starters
