-- A Weibull from the principal values of a stress matrix.
local core = require "lifetest.core"
local declared = require "lifetest.process.weibull_from_stress.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local log_moments = require "lifetest.life.distribution.log_moments"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"

local PUBLISHED_CONSTANT = 0.9947 -- recovered from the published example; see docs/papers.md

local methods = {}

function methods:strength(mean_strength)
  mean_strength = schema.argument(declared["stress_model:strength"], mean_strength)
  return distribution.scaled(self.life, mean_strength / ((self.principal[1] + self.principal[#self.principal]) / 2))
end

local StressModel = result.class(declared.classes.stress_model, methods)

local function entries_of(matrix)
  local entries, largest = {}, 0
  for i, row in ipairs(matrix) do
    if #row ~= #matrix then
      errors.raise("weibull_from_stress: matrix must be square, but row %s has %s entries, not %s", i, #row, #matrix)
    end
    table.move(row, 1, #row, #entries + 1, entries)
    largest = math.max(largest, math.abs(row[i]))
  end
  for i, row in ipairs(matrix) do
    for j = 1, i - 1 do
      if math.abs(row[j] - matrix[j][i]) > 1e-9 * largest then
        errors.raise(
          "weibull_from_stress: matrix must be symmetric, but [%s][%s] is %s and [%s][%s] is %s",
          i,
          j,
          row[j],
          j,
          i,
          matrix[j][i]
        )
      end
    end
  end
  return entries
end

---@param given lifetest.weibull_from_stress.fields
---@return lifetest.stress_model
local function weibull_from_stress(given)
  local fields = schema.check(declared.weibull_from_stress, given)
  if #fields.matrix < 2 then errors.raise("weibull_from_stress: matrix must have at least two rows") end
  local principal =
    errors.solved("weibull_from_stress", core.principal_values(entries_of(fields.matrix), #fields.matrix))
  local most, least = principal[1], principal[#principal]
  if least <= 1e-14 * math.abs(most) then
    errors.raise("weibull_from_stress: matrix must be positive definite, but has the eigenvalue %s", least)
  end
  if most / least < 1 + 1e-8 then
    errors.raise("weibull_from_stress: the eigenvalues of matrix are all equal, so the stress has no spread")
  end
  local ranks, log_mean = core.summarize_median_ranks(fields.units), (math.log(most) + math.log(least)) / 2
  local shape = -4 * ranks.mean / (PUBLISHED_CONSTANT * math.log(most / least))
  local model = result.new(StressModel, {
    life = log_moments.weibull(log_mean, shape, ranks),
    principal = principal,
    log_mean = log_mean,
    log_sd = ranks.sd / shape,
  })
  result.warn(
    model,
    "heuristic",
    "This distribution comes from a published rule of thumb, and is not estimated from data. A stress matrix does "
      .. "not say how the stress varies in service."
  )
  return model
end

return { weibull_from_stress = weibull_from_stress }
