-- Reads the fields of `demonstration`: which figures are given, and which one is to be solved for.
local counts = require "lifetest.design.demonstration.counts"
local errors = require "lifetest.base.errors"
local extrapolation = require "lifetest.design.demonstration.extrapolation"
local families = require "lifetest.life.distribution.families"
local fitted_results = require "lifetest.fit.fitted"
local format = require "lifetest.base.format"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class DemonstrationRequest the figures of a test. The one that is to be solved for is nil
---@field count FailureCount
---@field units integer?
---@field test_time number?
---@field time number when the reliability is required, or 1 in a test of an MTBF
---@field level number? the cumulative hazard at `time` of a product that only just meets the requirement
---@field pass number? the chance that such a product passes
---@field shapes Extrapolation?

local WHO, requests = "demonstration", {}

local function family_of(fields)
  local fitted = types.class_of(fields.shape) ~= "interval" and types.class_of(fields.shape) and fields.shape
  local family = fields.distribution and families[subjects.name_of[fields.distribution]]
  return family or fitted and fitted.life._family or fields.sigma and families.lognormal or families.weibull, fitted
end

local function spread_name(fields) return (family_of(fields).spread or families.weibull.spread).name end

--- The range of shapes, if one is given, and the fit that it comes from.
---@param fields Fields
---@return Extrapolation?
---@return Fitted?
function requests.shapes(fields)
  local family, fitted = family_of(fields)
  if not family.spread then
    schema.forbid(WHO, fields, { "sigma", "sd", not fitted and "shape" or nil }, "for the exponential")
    return fields.time and extrapolation.CONSTANT_RATE or nil
  end
  local name, given = family.spread.name, schema.one_of(WHO, fields, { "shape", "sigma", "sd" }, true)
  if not given then return nil end
  if fitted and (fitted.life._family ~= family or (fitted.life.location or 0) > 0) then
    errors.raise("%s: the fit given as shape must be a %s without a minimum life", WHO, family.title)
  end
  if given ~= name and not fitted then errors.raise("%s: the %s has no %s. Give %s", WHO, family.title, given, name) end
  local range, expected = fitted and fitted.life[name] or fields[name], fields.life
  if types.class_of(range) and range.of ~= name then
    errors.raise("%s: %s was given an interval of the %s", WHO, name, range.of)
  end
  fitted = fitted
    or types.class_of(range) and range._fitted
    or expected and expected[name] == range and expected._fitted
  return { family = family, ends = { schema.ends(WHO, name, range) } },
    fitted_results.estimates(fitted or nil, name) and fitted or nil
end

--- The figures that are given, and the name of the one to solve for.
---@param fields Fields
---@param shapes Extrapolation?
---@return DemonstrationRequest
---@return string
function requests.read(fields, shapes)
  local is_mtbf = fields.mtbf or fields.design_mtbf or not (fields.reliability or fields.time)
  local stated = schema.one_of(
    WHO,
    { confidence = fields.confidence, consumer_risk = fields.consumer_risk, as_published = fields.as_published or nil },
    { "confidence", "consumer_risk", "as_published" },
    true
  )
  local request = {
    count = is_mtbf and counts.poisson or counts.binomial,
    units = fields.units,
    test_time = fields.test_time,
    time = fields.time,
    shapes = shapes,
    pass = stated == "as_published" and math.exp(-1)
      or fields.consumer_risk
      or fields.confidence and 1 - fields.confidence,
    level = fields.reliability and -math.log(fields.reliability),
  }
  if is_mtbf then
    schema.forbid(
      WHO,
      fields,
      { "reliability", "time", "shape", "sigma", "sd", "design_reliability" },
      "in a test of an MTBF"
    )
    request.time, request.shapes, request.level = 1, extrapolation.CONSTANT_RATE, fields.mtbf and 1 / fields.mtbf
    if not request.units and not (request.test_time and request.pass and request.level) then request.units = 1 end
  else
    schema.need(WHO, fields, { "time" }, "to say when the reliability is required")
    if not request.test_time and not (request.units and request.pass and request.level) then
      request.test_time = request.time
    end
  end
  local shown =
    { units = "units", test_time = "test_time", pass = "confidence", level = is_mtbf and "mtbf" or "reliability" }
  local missing = tables.map(
    { "level", "pass", "units", "test_time" },
    function(name) return not request[name] and name or nil end
  )
  if #missing ~= 1 then
    errors.raise(
      "%s: leave out exactly one of %s, confidence, units and test_time, to be solved for. Now %s missing",
      WHO,
      is_mtbf and not fields.mtbf and "reliability (or mtbf)" or shown.level,
      #missing == 0 and "none is" or format.list(tables.map(missing, function(name) return shown[name] end)) .. " are"
    )
  end
  if request.test_time ~= request.time and not request.shapes then
    errors.raise("%s: the field '%s' is needed unless the test lasts exactly time", WHO, spread_name(fields))
  end
  return request, missing[1]
end

return requests
