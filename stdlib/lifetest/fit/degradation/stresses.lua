-- The laws of a degradation model, as the table of offsets and terms that src/degradation/study.h describes.
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local relation = require "lifetest.fit.accelerate.relation"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"

local stresses = {}

local MOST_TERMS = 11

-- The known part of ln(life / life at use), and then the term of each unknown coefficient.
local function raw_row(related, values)
  local offset = relation.log_life_ratio_with(related, values, {})
  local terms = tables.map(
    relation.unknown_terms(related),
    function(_, j) return relation.log_life_ratio_with(related, values, { [j] = 1 }) - offset end
  )
  return tables.extend({ offset }, terms)
end

local function standard_row(model, row)
  return tables.map(row, function(value, j) return (value - model.centres[j]) / model.widths[j] end)
end

local function check_columns(related, data)
  for _, name in ipairs(related.names) do
    if not tables.index_of(data.stresses, name) then
      errors.raise(
        "degradation: the data have no stress %s. Name its column in read_measurements' stresses%s",
        errors.show(name),
        data.stresses[1] and ". They have " .. format.list(data.stresses) or ""
      )
    end
  end
end

-- Each term is centred on the stresses that were tested and scaled by their range, which keeps the search well behaved.
local function standardise(model, rows)
  model.centres, model.widths = {}, {}
  for j = 1, model.terms + 1 do
    local least, most = math.huge, -math.huge
    for _, row in ipairs(rows) do
      least, most = math.min(least, row[j]), math.max(most, row[j])
    end
    if j > 1 and most - least <= 1e-9 * math.abs(most) then
      errors.fail(
        "no_estimate",
        "degradation: all units were at one level of %s, so its law cannot be estimated. Test at two levels or more, "
          .. "or give the coefficient, as in arrhenius { activation_energy = 0.7 }",
        relation.unknown_terms(model.related)[j - 1].name
      )
    end
    model.centres[j], model.widths[j] = (least + most) / 2, j > 1 and most - least or 1
  end
end

--- Gives a model its `related`, `terms`, `design`, `stress_of` and `tested`.
---@param model DegradationModel
---@param fields Fields
function stresses.add(model, fields)
  local data = fields.data
  if not (fields.laws or fields.use) then
    model.terms, model.design, model.stress_of = 0, { 0, 0 }, tables.map(data._names, function() return 1 end)
    return
  end
  schema.need("degradation", fields, { "laws", "use" }, "for an acceleration model")
  local related = relation.new({ laws = fields.laws, use = fields.use, levels = data._conditions })
  check_columns(related, data)
  for _, term in ipairs(related.terms) do
    if term.range then errors.raise("degradation: the coefficient of %s must be one value, not a range", term.name) end
  end
  model.related, model.terms, model.stress_of = related, #relation.unknown_terms(related), data._condition_of
  if model.terms > MOST_TERMS then errors.raise("degradation: at most %s coefficients can be estimated", MOST_TERMS) end
  model.tested = tables.map(
    data._conditions,
    function(condition) return relation.stresses(related, "degradation", "data", condition, condition) end
  )
  local rows = tables.map(model.tested, function(values) return raw_row(related, values) end)
  standardise(model, rows)
  model.design = {}
  for _, row in ipairs(tables.extend(rows, { raw_row(related, related.reference) })) do
    tables.extend(model.design, standard_row(model, row))
  end
end

local function with_last_row(model, row)
  local design = tables.extend({}, model.design)
  return tables.merge(model, { design = table.move(row, 1, #row, #design - #row + 1, design) })
end

--- The same model with its life at other stresses.
---@param model DegradationModel
---@param values number[]
---@return DegradationModel
function stresses.moved(model, values)
  local row = raw_row(model.related, values)
  return with_last_row(model, standard_row(model, row))
end

--- The same model with its life at the centre of the stresses that were tested.
---@param model DegradationModel
---@return DegradationModel
function stresses.centred(model)
  return model.related and with_last_row(model, tables.map(model.centres, function() return 0 end)) or model
end

--- The unknown coefficients under a theta, which ends with them.
---@param model DegradationModel
---@param theta number[]
---@return number[]
function stresses.slopes(model, theta)
  local slopes = {}
  for j = 1, model.terms do
    slopes[j] = theta[#theta - model.terms + j] / model.widths[j + 1]
  end
  return slopes
end

return stresses
