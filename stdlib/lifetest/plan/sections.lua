-- The fields that each section of a plan takes. The plan's checks, the REPL's completion and the editor's stubs all
-- come from here.
local declared = require "lifetest.plan.fields"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"

local sections = {}

local function optional(field) return { field[1], field[2], field[3] } end

--- The declaration of a section that passes its fields on to a function, or nil for any other section. No field is
--- required in it, because the plan's earlier steps may fill the gaps.
---@param section Field one of the fields of `plan`
---@return Declaration?
function sections.declaration(section)
  local passed = section[2].section
  if not passed then return nil end
  local callee, fields = subjects.part(subjects.home[passed.of], "fields")[passed.of], {}
  for _, field in ipairs(callee.fields) do
    if not tables.index_of(passed.without, field[1]) then
      fields[#fields + 1] = optional(field)
    elseif field[1] == section[1] then
      -- The section `costs` holds the coefficients itself, where the function has them in a table of that name.
      tables.extend(fields, field[2].fields)
    end
  end
  return {
    summary = section[3],
    fields = tables.extend(fields, passed.more),
    refused = callee.refused,
    aliases = callee.aliases,
  }
end

--- Checks the fields inside each section that was given, so that a slip shows before any long step runs.
---@param who string
---@param given lifetest.plan.fields
function sections.check_fields(who, given)
  for _, section in ipairs(declared.plan.fields) do
    local declaration = given[section[1]] and sections.declaration(section)
    if declaration then schema.check(declaration, given[section[1]], who .. ": " .. section[1]) end
  end
end

return sections
