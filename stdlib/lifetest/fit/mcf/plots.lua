local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local data_plots = require "lifetest.data.repairs.plots"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local plots = { mcf = {} }

local MOST_BANDS, DIFFERENCE_POINTS = 3, 300

-- The staircase through some points up to a last age, and its band. The band is nil if no point has bounds.
local function staircase(points, last_age, style, name, band_name)
  local line = { kind = "line", name = name, style = style, x = { 0 }, y = { 0 } }
  local band = { kind = "band", name = band_name, style = style, x = {}, y = {}, y2 = {} }
  for i, point in ipairs(points) do
    tables.extend(line.x, { point.age, point.age })
    tables.extend(line.y, { line.y[#line.y], point.estimate })
    if point.upper then
      tables.extend(band.x, { point.age, points[i + 1] and points[i + 1].age or last_age })
      tables.extend(band.y, { point.lower, point.lower })
      tables.extend(band.y2, { point.upper, point.upper })
    end
  end
  line.x[#line.x + 1], line.y[#line.y + 1] = last_age, line.y[#line.y]
  return line, band.x[1] and band or nil
end

local function band_name(curve) return format.percent(curve.confidence) .. " confidence" end

--- The line of a function, and its band if it has one.
---@param curve Mcf
---@param style integer
---@param name string
---@return Series line
---@return Series? band
function plots.series(curve, style, name)
  return staircase(
    curve.steps,
    curve.data.greatest_age,
    style,
    name,
    not curve.data.groups[1] and band_name(curve) or nil
  )
end

function plots.mcf.mcf(curve, context)
  local bands, lines, highest = {}, {}, 0
  local names = curve.groups and curve.data.groups or { "estimate" }
  for style, name in ipairs(names) do
    local line, band = plots.series(curve.groups and curve.groups[name] or curve, style, name)
    lines[style], bands[#bands + 1] = line, #names <= MOST_BANDS and band or nil
    highest = math.max(highest, math.min(2 * line.y[#line.y], band and band.y2[#band.y2] or line.y[#line.y]))
  end
  return {
    title = "Mean cumulative function" .. (curve.groups and bands[1] and ", with " .. band_name(curve) or ""),
    x = { label = blocks.timed("age", context), min = 0 },
    y = { label = curve.of .. " for each system", min = 0, max = highest > 0 and 1.05 * highest or 1 },
    series = tables.extend(bands, lines),
  }
end

function plots.mcf.difference(curve, context)
  local comparison = curve.comparisons[1]
  if not comparison then return nil, "a difference needs two groups of systems" end
  local last_age = comparison.difference.age
  local points = tables.map(
    curves.grid(0, last_age, DIFFERENCE_POINTS),
    function(age) return curve:difference(math.min(age, last_age), comparison.group, comparison.against) end
  )
  local line, band = staircase(points, last_age, 1, "difference", band_name(curve))
  return {
    title = format.say("Mean cumulative %s of %s, less those of %s", curve.of, comparison.group, comparison.against),
    x = { label = blocks.timed("age", context), min = 0 },
    y = { label = "difference for each system" },
    series = tables.extend({ band }, { curves.segment("no difference", 0, 0, 0, last_age, 0), line }),
  }
end

function plots.mcf.events(curve, context) return data_plots.repair_data.events(curve.data, context) end

return plots
