-- Slips in measurements and in the stress of use. The readings lie on known lines, with a small error that alternates.
local lt = require "lifetest"
local support = require "support"

local function readings(change)
  local rows = {}
  for unit = 1, 6 do
    for step = 0, 5 do
      local value = 100 - (1 + 0.1 * unit) * step + 0.2 * (-1) ^ (unit + step)
      rows[#rows + 1] = { unit = "U" .. unit, time = 250 * step, value = value }
    end
  end
  if change then change(rows) end
  return lt.measurements(rows)
end

describe("a degradation model", function()
  it("names a reading whose decimal point has slipped, and no sound one", function()
    local slipped = readings(function(rows) rows[10].value = 9.61 end)
    local warned = lt.degradation { data = slipped, threshold = 70 }
    support.contains(support.warnings(warned), "The reading 9.61 of unit U2 at time 750")
    assert.equal("fisher", warned:percentiles({ 0.1 }).method)
    support.lacks(support.warnings(lt.degradation { data = readings(), threshold = 70 }), "The reading")
  end)

  it("doubts a use that is harsher than the test", function()
    local data = readings(function(rows)
      for _, row in ipairs(rows) do
        row.temperature = lt.celsius(90)
      end
    end)
    local function warnings_at(use)
      local laws = { temperature = lt.arrhenius { activation_energy = 0.7 } }
      return support.warnings(lt.degradation { data = data, threshold = 70, laws = laws, use = { temperature = use } })
    end
    support.contains(warnings_at(lt.celsius(323)), "harsher")
    support.lacks(warnings_at(lt.kelvin(323)), "harsher")
  end)
end)
