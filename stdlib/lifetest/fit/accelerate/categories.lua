-- Categorical factors, whose levels have names, such as suppliers. Each level has its own life, which is estimated as a
-- ratio to the life of the level in use.
local core = require "lifetest.core"
local data = require "lifetest.data"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@alias Category { name: string, value: number } a level, and the number that stands for it in a column of stress

local categories = {}

local function is_name(value) return type(value) == "string" or types.number.accepts(value) end

local function of_column(sample, stress)
  for i, column in ipairs(sample._stresses) do
    if column.name == stress then
      local values = {}
      for _, level in ipairs(errors.solved("accelerate", core.split_levels(sample._handle))) do
        if not tables.index_of(values, level.stress[i]) then values[#values + 1] = level.stress[i] end
      end
      table.sort(values)
      return tables.map(
        values,
        function(value) return { name = column.levels and column.levels[value] or data.label(value), value = value } end
      )
    end
  end
  errors.raise("accelerate: the data have no column for %s. Name it in read_data's stresses", stress)
end

local function of_levels(levels, stress)
  local names = {}
  for _, level in ipairs(levels) do
    for _, step in ipairs(types.is_plain_table(level.profile) and level.profile or { level }) do
      local name = types.is_plain_table(step) and is_name(step[stress]) and data.label(step[stress])
      if name and not tables.index_of(names, name) then names[#names + 1] = name end
    end
  end
  return tables.map(names, function(name, i) return { name = name, value = i } end)
end

--- The levels that a factor has in the data.
---@param fields { data: LifeData?, levels: table[]? }
---@param stress string
---@return Category[]
function categories.find(fields, stress)
  local found = fields.data and of_column(fields.data, stress) or of_levels(fields.levels or {}, stress)
  if #found < 2 or #found > types.limits.terms + 1 then
    errors.raise(
      "accelerate: %s is categorical, so the data must have from 2 to %s levels of it, and they have %s",
      stress,
      types.limits.terms + 1,
      #found
    )
  end
  return found
end

--- The number that stands for a level which the user has named.
---@param levels Category[]
---@param who string
---@param path string
---@param name any
---@return number
function categories.value(levels, who, path, name)
  local names = tables.map(levels, function(level) return level.name end)
  local level = is_name(name) and levels[tables.index_of(names, data.label(name))]
  return level and level.value
    or errors.raise(
      "%s: %s must be a level that was tested (%s), not %s",
      who,
      path,
      format.list(names, "or"),
      errors.show(name)
    )
end

---@param levels Category[]
---@param value number
---@return string
function categories.name(levels, value)
  return tables.map(levels, function(level) return level.value == value and level.name or nil end)[1]
end

return categories
