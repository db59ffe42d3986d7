-- The stresses of a model, their laws and terms, in the form that the core reads.
local categories = require "lifetest.fit.accelerate.categories"
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local laws = require "lifetest.life.law"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local temperature = require "lifetest.life.temperature"
local types = require "lifetest.base.types"

---@alias Stresses table<string, number|lifetest.temperature> by name

---@class Term
---@field name string
---@field first integer the number of its stress
---@field second integer? that of the other stress in a product
---@field coefficient number?
---@field known boolean?
---@field range number[]? the ends of a coefficient that was given as a range
---@field level number? the number that stands for this term's level of a categorical factor

---@class Relation
---@field names string[] the stresses, sorted
---@field laws string[]
---@field units (string|false)[] the unit of each stress that is a temperature
---@field is_percent table<integer, boolean> of each stress that is the humidity of Peck's law
---@field reference number[] the stresses at use; temperatures in kelvin
---@field terms Term[]
---@field categories table<integer, Category[]> the levels of each stress that is categorical
---@field use Profile? set if the stress in use varies; the reference is then its highest stress

local relation = {}

local UNIT_LIFE = core.life("exponential", 0, 1, 0)
local RESERVED = { profile = true, data = true, life = true, units = true, share = true }
local LAW =
  types.either(types.name_in("life.law", "a law such as arrhenius"), types.result("law", "a law with its coefficient"))

--- One stress as a number.
---@param self Relation
---@param i integer
---@param who string
---@param path string
---@param value any
---@return number
function relation.stress_value(self, i, who, path, value)
  if self.categories[i] then return categories.value(self.categories[i], who, path, value) end
  local kind, is_temperature = laws.kinds[self.laws[i]], types.class_of(value) == "temperature"
  if self.units[i] then
    if not is_temperature then
      errors.raise(
        "%s: %s must be a temperature with its unit, as in celsius(x), kelvin(x) or fahrenheit(x), not %s",
        who,
        path,
        errors.show(value)
      )
    end
    return value.kelvin
  end
  if is_temperature then
    errors.raise(
      "%s: %s must be a plain number for the %s law, not a temperature. Give a range of temperature in kelvins",
      who,
      path,
      kind.title
    )
  end
  if self.is_percent[i] and type(value) == "number" and (value <= 1 or value > 100) then
    errors.raise(
      "%s: %s is a relative humidity in percent, so it must be above 1 and at most 100, not %s",
      who,
      path,
      value
    )
  end
  return schema.value(who, path, kind.power and types.positive or types.number, value)
end

--- A user's table of stresses as a list of numbers.
---@param self Relation
---@param who string
---@param path string where the table stands, or ""
---@param given Stresses
---@param others table<string, boolean>? further keys that it may have
---@return number[]
function relation.stresses(self, who, path, given, others)
  local prefix = path == "" and "" or path .. "."
  if given[1] and not (others and others[1]) then
    errors.raise("%s: %s must be constant stresses, and not a profile", who, path == "" and "these" or path)
  end
  for key in pairs(given) do
    if not tables.index_of(self.names, key) and not (others and others[key]) then
      errors.raise(
        "%s: unknown stress '%s%s'%s. The stresses with a law are: %s",
        who,
        prefix,
        key,
        errors.suggest(key, self.names),
        table.concat(self.names, ", ")
      )
    end
  end
  return tables.map(self.names, function(name, i)
    if given[name] == nil then errors.raise("%s: the stress '%s%s' is missing", who, prefix, name) end
    return relation.stress_value(self, i, who, prefix .. name, given[name])
  end)
end

--- The reverse: a list of numbers as a user's table.
---@param self Relation
---@param values Condition
---@return Stresses
function relation.named(self, values)
  if values.steps then return { profile = values.given } end
  local named = {}
  for i, name in ipairs(self.names) do
    named[name] = self.units[i] and temperature.from_kelvin(values[i], self.units[i])
      or self.categories[i] and categories.name(self.categories[i], values[i])
      or values[i]
  end
  return named
end

local function add_products(self, products)
  local seen = {}
  for _, text in ipairs(products or {}) do
    local pair = { text:match("^ *([^*]-) *%* *([^*]-) *$") }
    local first, second = tables.index_of(self.names, pair[1]), tables.index_of(self.names, pair[2])
    if not (first and second) then
      errors.raise(
        'accelerate: each of terms must be a product of two stresses (%s), such as "%s*%s", not %s',
        table.concat(self.names, ", "),
        self.names[1],
        self.names[#self.names],
        errors.show(text)
      )
    end
    if self.categories[first] or self.categories[second] then
      errors.raise(
        "accelerate: a product needs two numbers, and %s has a categorical factor. To give each of its levels a "
          .. "law of its own, use compare_groups",
        errors.show(text)
      )
    end
    local key = first < second and first * 100 + second or second * 100 + first
    if seen[key] then errors.raise("accelerate: terms has %s twice", errors.show(text)) end
    seen[key] = true
    table.insert(self.terms, { name = pair[1] .. "*" .. pair[2], first = first, second = second })
  end
  if #self.terms > types.limits.terms then
    errors.raise("accelerate: laws and terms may add up to %s, not %s", types.limits.terms, #self.terms)
  end
end

-- Each level but the one at use gets a term.
local function add_categories(self, i, fields)
  local name = self.names[i]
  self.categories[i], self.units[i] = categories.find(fields, name), false
  local at_use = categories.value(self.categories[i], "accelerate", "use." .. name, fields.use[name])
  for _, level in ipairs(self.categories[i]) do
    local term = { name = name .. "=" .. level.name, first = i, level = level.value }
    self.terms[#self.terms + 1] = level.value ~= at_use and term or nil
  end
end

---@param fields Fields with `laws` and `use`, and perhaps `terms`, `data` or `levels`
---@return Relation
function relation.new(fields)
  local by_stress = laws.by_stress(fields.laws)
  local self = { names = format.sorted_keys(by_stress), laws = {}, units = {}, terms = {}, categories = {} }
  self.is_percent = {}
  if #self.names == 0 or #self.names > types.limits.stresses then
    errors.raise("accelerate: laws must name from 1 to %s stresses, not %s", types.limits.stresses, #self.names)
  end
  for i, name in ipairs(self.names) do
    if type(name) ~= "string" then
      errors.raise("accelerate: each law needs the name of its stress, as in { temperature = arrhenius }")
    end
    if RESERVED[name] then
      errors.raise("accelerate: a stress may not be named '%s', which is a field of a level", name)
    end
    local law, at_use = schema.value("accelerate", "laws." .. name, LAW, by_stress[name]), fields.use[name]
    local known = type(law) == "table"
    self.is_percent[i] = name == "humidity" and laws.is_peck(by_stress) or nil
    self.laws[i] = laws.name_of(name, law)
    if type(law) == "table" and law.range and not fields.takes_ranges then
      errors.raise(
        "laws.%s: only accelerate takes a range for a coefficient. Give one value, or leave it to be estimated",
        name
      )
    end
    local kind = laws.kinds[self.laws[i]]
    self.units[i] = not kind.power and types.class_of(at_use) == "temperature" and at_use.unit
      or kind.thermal and "kelvin"
      or false
    if self.laws[i] == "categorical" then
      add_categories(self, i, fields)
    else
      table.insert(self.terms, {
        name = name,
        first = i,
        known = known,
        coefficient = known and law.coefficient or nil,
        range = known and law.range or nil,
      })
    end
  end
  add_products(self, fields.terms)
  self.reference = relation.stresses(self, "accelerate", "use", fields.use)
  return self
end

--- Constant stresses as a profile of one step; a profile as it is.
---@param values Condition
---@return Profile
function relation.as_profile(values)
  if values.steps then
    return values --[[@as Profile]]
  end
  return { steps = { { from = values, to = values } } }
end

--- The core's clock of exposure under a condition.
---@param self Relation
---@param values Condition
---@return userdata
function relation.clock(self, values) return core.life_under(UNIT_LIFE, self, relation.as_profile(values)) end

--- Returns ln(life at `values` / life at the reference). A profile counts by its mean rate of ageing, which is taken up
--- to its `time` if it has one.
---@param self Relation
---@param values Condition
---@return number
function relation.shift(self, values)
  if not values.steps then return core.log_life_ratio(self, values) end
  local clock = relation.clock(self, values)
  return -math.log(values.time and core.exposure(clock, values.time) / values.time or core.mean_rate(clock))
end

local function log_life_ratio(self, values)
  return relation.shift(self, values) - (self.use and relation.shift(self, self.use) or 0)
end

--- Returns the acceleration factor: the life at use divided by the life at the given stresses.
---@param self Relation
---@param values number[]
---@return number
function relation.factor(self, values) return math.exp(-log_life_ratio(self, values)) end

--- Returns ln(life at the given stresses / life at use), with `slopes` as the values of the unknown coefficients.
---@param self Relation
---@param values number[]
---@param slopes number[]
---@return number
function relation.log_life_ratio_with(self, values, slopes)
  return log_life_ratio(relation.with_slopes(self, slopes), values)
end

--- The terms whose coefficients are estimated, in order.
---@param self Relation
---@return Term[]
function relation.unknown_terms(self)
  return tables.map(self.terms, function(term) return not term.known and term or nil end)
end

--- The number of the first stress that is not categorical.
---@param self Relation
---@return integer?
function relation.first_numeric(self)
  return tables.map(self.names, function(_, i) return not self.categories[i] and i or nil end)[1]
end

--- A copy in which the unknown coefficients have these values.
---@param self Relation
---@param slopes number[]
---@return Relation
function relation.with_slopes(self, slopes)
  local used = 0
  local terms = tables.map(self.terms, function(term)
    used = used + (term.known and 0 or 1)
    return term.known and term or tables.merge(term, { coefficient = slopes[used] or 0 })
  end)
  return tables.merge(self, { terms = terms })
end

--- The term of the one thermal law, if its coefficient is an activation energy.
---@param self Relation
---@return Term?
function relation.thermal_term(self)
  local found = tables.map(self.terms, function(term)
    local is_thermal = laws.kinds[self.laws[term.first]].thermal
      or term.second and laws.kinds[self.laws[term.second]].thermal
    return is_thermal and term or nil
  end)
  return #found == 1 and found[1] or nil
end

return relation
