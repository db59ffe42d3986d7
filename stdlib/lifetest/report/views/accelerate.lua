local blocks = require "lifetest.report.blocks"
local format = require "lifetest.format"
local laws = require "lifetest.accelerate.laws"
local tables = require "lifetest.tables"

local views = {}

function views.temperature(temperature) return { { text = blocks.value(temperature).text } } end

local function test_result(test)
  return test.p_value
    and format.fill(
      "p = %s (chi-square %s, %s of freedom)%s",
      format.number(test.p_value, 2),
      format.number(test.statistic, 3),
      format.count(test.degrees, "degree"),
      test.p_value < 0.05 and ": doubtful" or ""
    )
end

local function levels_table(model)
  local related, has_locations = model._relation, model.location_coefficients
  local columns = tables.extend(tables.extend({}, related.names), model.data and { "units", "failed" } or {})
  tables.extend(columns, has_locations and { "factor from scales", "from minimum lives" } or { "factor" })
  columns[#columns + 1] = model.data and "fitted alone" or "life"
  return {
    title = "Levels",
    columns = columns,
    rows = tables.map(model.levels, function(level, i)
      local row = tables.map(related.names, function(name) return blocks.value(level[name]) end)
      tables.extend(row, { level.units, model._levels[i].failed })
      tables.extend(row, { blocks.rounded(model.factors[i].scale, 4), blocks.rounded(model.factors[i].location, 4) })
      return tables.extend(row, { level.life and blocks.life(level.life) or "no fit" })
    end),
  }
end

function views.acceleration(model, context)
  local related = model._relation
  local facts = { { "life at use", blocks.life(model.life) }, { "use", blocks.value(model.use) } }
  for _, term in ipairs(related.terms) do
    local by_location = model.location_coefficients
      and format.fill(" (%s from the minimum lives)", model.location_coefficients[term.name])
    facts[#facts + 1] = {
      term.name,
      format.fill(
        "%s, %scoefficient %s%s",
        term.second and "product" or laws.kinds[related.laws[term.first]].title .. " law",
        term.known and "known " or "",
        term.coefficient,
        by_location or ""
      ),
    }
  end
  tables.extend(facts, {
    { "activation energy", blocks.rounded(model.activation_energy, 4, "eV") },
    { "data", model.data and not context.in_plan and require("lifetest.report.views.data").summary(model.data) },
    { "log likelihood", model.log_likelihood },
    { "one shape for all", test_result(model.common_shape) },
    { "fit of the law", test_result(model.lack_of_fit) },
  })
  local list = { blocks.facts(facts), model.levels[1] and levels_table(model) }
  list[#list + 1] = require("lifetest.report.views.fit").bounds_table(model)
  return list
end

return views
