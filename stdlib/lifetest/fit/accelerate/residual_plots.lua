local core = require "lifetest.core"
local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local paper = require "lifetest.life.paper"
local relation = require "lifetest.fit.accelerate.relation"
local residuals = require "lifetest.fit.accelerate.residuals"
local tables = require "lifetest.base.tables"
local temperature = require "lifetest.life.temperature"

local plots = {}

local NO_DATA = "only a joint fit has residuals"
local KINDS = {
  { "failed", "failures", 1 },
  { "suspended", "suspensions (lower limits)", 5 },
  { "interval", "intervals (upper limits)", 3 },
}

function plots.residuals(model)
  if not model.data then return nil, NO_DATA end
  local z_of, family = residuals.standardizer(model), model._base._family
  local pooled =
    core.stack_data(tables.map(residuals.parts(model), function(part) return { data = part.data, stress = {} } end))
  local points = paper.points("failures", 1, pooled)
  local probabilities = paper.probabilities({ points }, 1)
  local series =
    { paper.line("the model", 1, model._base, probabilities), points, paper.suspensions(pooled, probabilities) }
  for _, each in ipairs(series) do
    each.x = tables.map(each.x, z_of)
  end
  local description = paper.description(family, series, probabilities, {})
  description.title, description.x =
    "Residuals on " .. (family.has_no_paper and "Weibull" or family.title) .. " paper",
    { label = "standardised residual" }
  return description
end

function plots.residuals_by_stress(model, context)
  if not model.data then return nil, NO_DATA end
  local related = model._relation
  local name = context.stress or related.names[relation.first_numeric(related) or 1]
  local index = tables.index_of(related.names, name)
  if not index then return nil, "the stresses are " .. format.list(related.names) end
  if related.categories[index] then return nil, name .. " is categorical, so it has no axis" end
  local unit, least, most = related.units[index], math.huge, -math.huge
  local series = tables.map(KINDS, function(kind)
    local points = curves.points(kind[2], kind[3], {}, {})
    for _, row in ipairs(model.residuals) do
      if row.status == kind[1] then
        local stress = unit and row.stresses[name][unit] or row.stresses[name]
        points.x[#points.x + 1], points.y[#points.y + 1] = stress, row.residual
        least, most = math.min(least, stress), math.max(most, stress)
      end
    end
    return points.x[1] and points
  end)
  local median = residuals.standardizer(model)(model._base.median)
  table.insert(series, 1, curves.segment("the model's median", 0, least, median, most, median))
  return {
    title = "Residuals against " .. name,
    series = series,
    x = { label = name .. (unit and " (" .. temperature.units[unit].symbol .. ")" or "") },
    y = { label = "standardised residual" },
  }
end

return plots
