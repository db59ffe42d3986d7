-- Compares the lives of groups.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.fit.compare_groups.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local fit = require "lifetest.fit"
local format = require "lifetest.base.format"
local interval = require "lifetest.fit.interval"
local model = require "lifetest.fit.model"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local WHO, MOST_GROUPS, SIGNIFICANT = "compare_groups", 50, 0.05

-- A regression with an indicator for each group but the base. Of more groups than it has room for, the largest lend
-- their shape.
local function regression(self, one, base)
  local others = tables.map(
    self._parts,
    function(part) return part ~= one and part ~= base and part.failed > 0 and part or nil end
  )
  tables.sort_by(others, function(part) return -part.failed end)
  local chosen = table.move(others, 1, math.min(#others, types.limits.stresses - 1), 2, { one })
  local function each(value_of) return tables.map(chosen, value_of) end
  local stacked = tables.map(tables.extend({ base }, chosen), function(part)
    return { data = part._handle, stress = each(function(other) return other == part and 1 or 0 end) }
  end)
  local relation = {
    laws = each(function() return "log_linear" end),
    reference = each(function() return 0 end),
    terms = each(function(_, j) return { first = j } end),
  }
  local sample = data.from_handle(core.stack_data(stacked))
  return {
    life = self._pooled,
    data = sample,
    _model = { family = self._pooled.family, data = sample._handle, relation = relation },
    _slopes = { { name = "ratio", target = "slope", argument = 0, from = math.exp } },
  }
end

local function try_ratio(self, one, base, fields)
  local found, reason = interval.try(
    regression(self, self._parts[one], self._parts[base]),
    tables.merge({ confidence = self.confidence }, fields, { of = "ratio" })
  )
  if found then found.of = format.fill("life of %s over %s", self.data.groups[one], self.data.groups[base]) end
  return found, reason
end

local function ratio(self, one, other, given)
  local declaration = declared["group_comparison:ratio"]
  local numbers = tables.map({ one or false, other or false }, function(name, i)
    local number = data.number_of(self.data, "ratio", "group", schema.argument(declaration, name or nil, i))
    if self._parts[number].failed == 0 then
      errors.raise("ratio: the group %s has no failure, so its life has no estimate", errors.show(name))
    end
    return number
  end)
  if numbers[1] == numbers[2] then errors.raise("ratio: give two different groups") end
  local found, reason = try_ratio(self, numbers[1], numbers[2], schema.check(declaration, given or {}, "ratio"))
  return found or errors.raise("ratio: %s", reason)
end

local function ratios(self)
  local base = tables.index_of(self.data.groups, self.baseline)
  return tables.map(self.data.groups, function(name, number)
    local found = number ~= base
      and self._parts[number].failed > 0
      and try_ratio(self, number, base, { method = "calibrated" })
    return found and { group = name, estimate = found.estimate, lower = found.lower, upper = found.upper } or nil
  end)
end

local Comparison = result.class(declared.classes.group_comparison, { ratio = ratio }, { ratios = ratios })

local function check_groups(sample)
  local count = #sample.groups
  if count < 2 or count > MOST_GROUPS then
    errors.raise(
      "%s: it takes from 2 to %s groups, and the data have %s. Name their column, as in read_data(path, { group = "
        .. '"Lot" }), or write { 120, group = "A" }',
      WHO,
      MOST_GROUPS,
      count
    )
  end
  local ungrouped = core.summarize_data(core.select_rows(sample._handle, { group = 0 })).units
  if ungrouped > 0 then
    errors.raise(
      "%s: %s no group. Give one to each, survivors too",
      WHO,
      ungrouped == 1 and "1 unit has" or ungrouped .. " units have"
    )
  end
end

---@param given lifetest.compare_groups.fields
---@return lifetest.group_comparison
local function compare_groups(given)
  local fields = schema.check(declared.compare_groups, given)
  local sample, family = fields.data, families[subjects.name_of[fields.distribution]]
  check_groups(sample)
  local pooled_model = { family = family.name, data = sample._handle }
  local pooled = model.estimate(WHO, family, pooled_model, "likelihood")
  local tests = errors.solved(WHO, core.test_groups(pooled_model, pooled.life, pooled.log_likelihood))
  local comparison = result.new(Comparison, {
    groups = {},
    common_shape = tests.common_shape,
    same_scale = tests.same_scale,
    confidence = fields.confidence,
    data = sample,
    log_rank = sample.in_intervals == 0 and core.log_rank(sample._handle, #sample.groups) or {},
    _parts = {},
    _pooled = distribution.from_handle(family, pooled.life),
  })
  data.inherit_warnings(comparison, sample)
  for number, name in ipairs(sample.groups) do
    local part = data.select(sample, { group = number })
    local exists, status = core.fit({ family = family.name, data = part._handle }, "likelihood")
    comparison._parts[number], comparison.baseline = part, comparison.baseline or part.failed > 0 and name or nil
    comparison.groups[name] = exists
        and fit.fit_part { distribution = fields.distribution, data = part, bounds = fields.bounds }
      or nil
    if not exists then
      result.warn(
        comparison,
        "The group %s has no fit of its own: %s.",
        name,
        model.cause(family, status):match("^[^.:]*")
      )
    end
  end
  if (comparison.common_shape.p_value or 1) < SIGNIFICANT then
    result.warn(
      comparison,
      "The shapes differ (p = %s), so no one ratio holds at every age. Compare the groups' own percentiles.",
      format.figure(comparison.common_shape.p_value, 2)
    )
  end
  if sample.failed < 10 * #sample.groups then
    result.warn(
      comparison,
      "With so few failures the p-values are too small. Go by the calibrated intervals of the ratios."
    )
  end
  return comparison
end

return { compare_groups = compare_groups }
