local blocks = require "lifetest.render.blocks"
local comparison = require "lifetest.fit.degradation.comparison"
local fit_views = require "lifetest.fit.view"
local format = require "lifetest.base.format"
local measurements = require "lifetest.data.measurements"
local tables = require "lifetest.base.tables"

local views = { headline = fit_views.headline }

local MOST_PSEUDO_LIVES = 20

local function life_cell(life) return life < math.huge and blocks.rounded(life, 4) or "never" end

--- Only the models that fit about as well as the best show their lives, beside the chosen one.
---@param self lifetest.degradation_comparison
---@param context ViewContext
---@return Block[]
function views.degradation_comparison(self, context)
  local rows = tables.map(self.rows, function(row)
    local has_lives = row.is_plausible or row.is_chosen or row == self.rows[1]
    return {
      comparison.title(row) .. (row.is_chosen and " (chosen)" or "") .. (row.misses_differences and " *" or ""),
      blocks.likelihood(row.aic - self.rows[1].aic),
      has_lives and life_cell(row.b10) or "",
      has_lives and life_cell(row.median) or "",
    }
  end)
  local columns = { "model", "AIC above the best", blocks.timed("B10", context), blocks.timed("median", context) }
  local has_marks = tables.map(self.rows, function(row) return row.misses_differences or nil end)[1]
  return {
    { title = "Models and scales, best first", columns = columns, rows = rows },
    has_marks and { text = "* This model takes all units to be alike, and they are not. So do not trust its life." },
  }
end

local function pseudo_lives(self, context)
  local sorted = tables.sort_by(tables.extend({}, self.pseudo_lives), function(row) return row.life end)
  if not sorted[1] then return {} end
  local shown = table.move(sorted, 1, MOST_PSEUDO_LIVES, 1, {})
  return {
    {
      title = "Pseudo lives"
        .. (self.use and " at use" or "")
        .. (#shown < #sorted and format.say(", the shortest %s of %s", #shown, #sorted) or ""),
      columns = { "unit", blocks.timed("life", context) },
      rows = tables.map(shown, function(row) return { row.unit, life_cell(row.life) } end),
    },
    {
      text = "A pseudo life extends one unit's own path to the threshold. They are shown only for comparison: fitting "
        .. "them as if they were failures understates the doubt, since each is itself an estimate.",
    },
  }
end

local function facts_of(self, context)
  local facts = {
    { "model", comparison.title(self) },
    { "life", not context.in_plan and blocks.value(self.life) },
    { "data", not context.in_plan and measurements.summary(self.data) },
  }
  for _, name in ipairs(format.sorted_keys(self.estimates)) do
    facts[#facts + 1] = { name:gsub("_", " "), blocks.rounded(self.estimates[name], 4) }
  end
  return blocks.facts(tables.extend(facts, {
    { "never reach the threshold", self.never_failing >= 1e-6 and blocks.percent(self.never_failing, 2) },
    { "log likelihood", blocks.likelihood(self.log_likelihood) },
  }))
end

---@param self Degradation
---@param context ViewContext
---@return Block[]
function views.degradation(self, context)
  local list = { not context.in_plan and { text = fit_views.headline(self, context) } or nil }
  list[#list + 1] = facts_of(self, context)
  tables.extend(list, fit_views.tables_of(self, context))
  tables.extend(list, views.degradation_comparison(self.comparison, context))
  return tables.extend(list, pseudo_lives(self, context))
end

---@param self lifetest.stress_for_life
---@param context ViewContext
---@return Block[]
function views.stress_for_life(self, context)
  local function shown(value) return blocks.text_of(blocks.value(value)) end
  local text = format.say(
    "The B%s life is %s at an estimated %s of %s.",
    100 * self.quantile,
    blocks.text_of(blocks.time(self.life, context)),
    self.stress,
    shown(self.estimate)
  )
  local sure = self.safe
    and format.say(" With %s confidence it is at least that at %s.", format.percent(self.confidence), shown(self.safe))
  return { { text = text .. (sure or "") } }
end

return views
