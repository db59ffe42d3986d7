local bands = require "lifetest.fit.band"
local distribution = require "lifetest.life.distribution"
local format = require "lifetest.base.format"
local life_plots = require "lifetest.fit.life_plots"
local paper = require "lifetest.life.paper"
local prior_plots = require "lifetest.fit.prior.plots"
local tables = require "lifetest.base.tables"

local plots = { fit = tables.merge(life_plots, prior_plots) }

local function estimates(fitted)
  local life = fitted.life
  local notes = tables.map(
    life._family.is_compound and {} or distribution.parameter_names(life),
    function(name) return life[name] ~= 0 and format.say("%s %s", name, life[name]) or nil end
  )
  local b10 = fitted.prior and fitted.b10 and fitted.b10.estimate or life:quantile(0.1)
  notes[#notes + 1] = b10 < math.huge and format.say("B10 life %s", b10) or nil
  return tables.extend(notes, { format.say("%s of %s failed", fitted.data.failed, fitted.data.units) })
end

function plots.fit.probability(fitted, context)
  local points = paper.points("failures", 1, fitted.data._handle)
  local probabilities = paper.probabilities({ points }, 60)
  if fitted.life.family == "limited" then
    probabilities = paper.up_to(probabilities, fitted.life, fitted.longest_time)
  end
  local line = paper.line(fitted.life._family.title, 1, fitted.life, probabilities)
  local band = bands.failed(
    fitted,
    1,
    math.min(line.x[1] or math.huge, points.x[1] or math.huge),
    math.max(line.x[#line.x] or 0, points.x[#points.x] or 0)
  )
  local series = tables.extend({ band }, { line, points, paper.suspensions(fitted.data._handle, probabilities) })
  return tables.merge(
    paper.description(fitted.life._family, series, probabilities, context),
    { notes = estimates(fitted) }
  )
end

return plots
