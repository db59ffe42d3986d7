-- Profiles of stress: steps, ramps and duty cycles. src/accelerate/clock.h has the model.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local laws = require "lifetest.life.law"
local relation = require "lifetest.fit.accelerate.relation"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class Profile
---@field [integer] number the highest value of each stress
---@field lowest number[]
---@field steps { start: number, duration: number?, from: number[], to: number[] }[]
---@field repeats boolean?
---@field ends number infinite if it repeats, or if its last step has no end
---@field time number? the time up to which its mean rate of ageing is taken
---@field given Fields

---@alias Condition number[]|Profile

local profile = {}

local MOST_STEPS = 100000
local STEP = types.table("a step, such as { duration = 100, voltage = 2 }")

local function ends_of(related, i, who, path, value)
  local is_ramp = types.is_plain_table(value)
  if is_ramp and (#format.sorted_keys(value) ~= 2 or related.categories[i]) then
    errors.raise("%s: %s must be one stress, or a ramp { from, to } between two numbers", who, path)
  end
  return table.unpack(
    tables.map(
      is_ramp and { value[1] or value.from or false, value[2] or value.to or false } or { value, value },
      function(each)
        -- A stress of 0 is allowed here. Under a power law it is a rest, or the start of a ramp.
        return each == 0 and not (related.units[i] or related.categories[i]) and 0
          or relation.stress_value(related, i, who, path, each)
      end
    )
  )
end

local function check_step(related, who, path, given, is_open)
  local step = { from = {}, to = {} }
  for key in pairs(schema.value(who, path, STEP, given)) do
    if key ~= "duration" and not tables.index_of(related.names, key) then
      errors.raise(
        "%s: %s has the stress '%s', which has no law%s. The stresses with a law are: %s",
        who,
        path,
        key,
        errors.suggest(key, tables.extend({ "duration" }, related.names)),
        table.concat(related.names, ", ")
      )
    end
  end
  if given.duration == nil and not is_open then
    errors.raise("%s: %s needs a duration. Only the last step may have none, and not if the profile repeats", who, path)
  end
  step.duration = given.duration ~= nil and schema.value(who, path .. ".duration", types.positive, given.duration)
    or nil
  for i, name in ipairs(related.names) do
    if given[name] == nil then errors.raise("%s: the stress '%s.%s' is missing", who, path, name) end
    step.from[i], step.to[i] = ends_of(related, i, who, path .. "." .. name, given[name])
    if step.from[i] ~= step.to[i] and not step.duration then
      errors.raise("%s: %s is a ramp, so it needs a duration", who, path)
    end
  end
  return step
end

---@param related Relation
---@param who string
---@param path string
---@param given any
---@return Profile
function profile.check(related, who, path, given)
  schema.value(
    who,
    path,
    types.table("a list of steps, such as { { duration = 100, voltage = 2 }, { voltage = 3 } }"),
    given
  )
  for key in pairs(given) do
    if key ~= "repeats" and not (math.type(key) == "integer" and key >= 1 and key <= #given) then
      errors.raise(
        "%s: %s must be a list of steps, with repeats if need be, but has the field %s",
        who,
        path,
        errors.show(key)
      )
    end
  end
  if not given[1] or #given > MOST_STEPS then
    errors.raise("%s: %s must have from 1 to %s steps", who, path, MOST_STEPS)
  end
  local checked = {
    steps = {},
    lowest = {},
    ends = 0,
    given = given,
    repeats = schema.value(who, path .. ".repeats", types.boolean, given.repeats or false),
  }
  for index, each in ipairs(given) do
    local step = check_step(related, who, ("%s[%d]"):format(path, index), each, index == #given and not checked.repeats)
    step.start, checked.steps[index], checked.ends = checked.ends, step, checked.ends + (step.duration or math.huge)
    for i in ipairs(related.names) do
      checked[i] = math.max(checked[i] or -math.huge, step.from[i], step.to[i])
      checked.lowest[i] = math.min(checked.lowest[i] or math.huge, step.from[i], step.to[i])
    end
  end
  for i, name in ipairs(related.names) do
    if checked[i] == 0 and laws.kinds[related.laws[i]].power then
      errors.raise("%s: %s.%s is never above 0, so nothing ages", who, path, name)
    end
  end
  if checked.repeats then checked.ends = math.huge end
  return checked
end

--- Checks a condition, which is either constant stresses or a profile. The profile may be in a field named `profile`.
---@param related Relation
---@param who string
---@param path string
---@param given Fields
---@param others table<string, boolean>? further fields that it may have
---@return Condition
function profile.condition(related, who, path, given, others)
  if given[1] ~= nil and not others then return profile.check(related, who, path == "" and "profile" or path, given) end
  if given.profile == nil then return relation.stresses(related, who, path, given, others) end
  for key in pairs(given) do
    if key ~= "profile" and not (others and others[key]) then
      errors.raise("%s: %s has a profile, so '%s' belongs in its steps", who, path, key)
    end
  end
  return profile.check(related, who, (path == "" and "" or path .. ".") .. "profile", given.profile)
end

-- Each stress at its highest in a profile that has not been checked yet.
local function highest_given(given, names)
  local highest = {}
  local function size(value)
    return types.class_of(value) == "temperature" and value.kelvin or type(value) == "number" and value or -math.huge
  end
  for _, step in ipairs(given) do
    for name in pairs(types.is_plain_table(step) and names or {}) do
      for _, value in pairs(types.is_plain_table(step[name]) and step[name] or { step[name] }) do
        if highest[name] == nil or size(value) > size(highest[name]) then highest[name] = value end
      end
    end
  end
  return highest
end

--- As relation.new, for a use that may be a profile.
---@param fields Fields
---@return Relation
function profile.relation(fields)
  local use = fields.use[1] ~= nil and fields.use or fields.use.profile
  if not use then return relation.new(fields) end
  local highest = highest_given(schema.value("accelerate", "use", types.stresses, use), laws.by_stress(fields.laws))
  local related = relation.new(tables.merge(fields, { use = highest }))
  related.use = profile.condition(related, "accelerate", "use", fields.use)
  return related
end

--- The value of each stress just before a time.
---@param condition Condition
---@param time number
---@return number[]
function profile.stresses_at(condition, time)
  local steps = relation.as_profile(condition).steps
  local low, high, period = 1, #steps, condition.repeats and steps[#steps].start + steps[#steps].duration
  if period then time = time - math.max(0, math.ceil(time / period) - 1) * period end
  while low < high do
    local middle = (low + high + 1) // 2
    if steps[middle].start < time then
      low = middle
    else
      high = middle - 1
    end
  end
  local step = steps[low]
  local share = step.duration and math.min(1, (time - step.start) / step.duration) or 0
  return tables.map(step.from, function(from, i) return from + share * (step.to[i] - from) end)
end

--- The life under a profile, given that at the relation's reference.
---@param related Relation
---@param checked Profile
---@param base Distribution
---@return Distribution
function profile.life(related, checked, base)
  local handle = core.life_under(distribution.handle(base), related, checked)
  local life = distribution.compound(
    "profile",
    handle,
    { life = base, reference = relation.named(related, related.reference) },
    { base }
  )
  life._scaled = function(factor)
    local steps = tables.map(
      checked.steps,
      function(step)
        return tables.merge(step, { start = step.start * factor, duration = step.duration and step.duration * factor })
      end
    )
    return profile.life(
      related,
      tables.merge(checked, { steps = steps, ends = checked.ends * factor }),
      distribution.scaled(base, factor)
    )
  end
  if checked.ends < math.huge then
    result.warn(
      life,
      "profile_ends",
      "The profile ends at %s. After that its last stresses are taken to stay; give repeats = true for a duty cycle.",
      checked.ends
    )
  end
  return life
end

--- Returns the life under constant stresses or a profile. If `is_steady`, a profile is replaced by its mean rate of
--- ageing.
---@param related Relation
---@param condition Condition
---@param base Distribution
---@param is_steady boolean?
---@return Distribution
function profile.life_under(related, condition, base, is_steady)
  if condition.steps and not is_steady then
    return profile.life(related, condition --[[@as Profile]], base)
  end
  return distribution.scaled(base, math.exp(relation.shift(related, condition)))
end

return profile
