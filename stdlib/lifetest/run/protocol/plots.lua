local curves = require "lifetest.render.curves"
local tables = require "lifetest.base.tables"

local function operating(protocol)
  local table_of_chances = protocol.operating
  if not (table_of_chances and table_of_chances.curve) then return nil, "this test's chance of passing is not known" end
  local points = table_of_chances.curve
  local xs = tables.map(points, function(point) return point.value end)
  local lows = tables.map(points, function(point) return point.accept.low end)
  local highs = tables.map(points, function(point) return point.accept.high end)
  local function marked(role, name, style, side)
    local point = tables.map(table_of_chances.points, function(each) return each.role == role and each or nil end)[1]
    return point and curves.points(name, style, { point.value }, { point.accept[side] })
  end
  local is_reliability = table_of_chances.is_reliability
  return {
    title = "The chance of passing",
    x = {
      label = table_of_chances.label,
      scale = not is_reliability and "log" or nil,
      percent = is_reliability,
    },
    y = { label = "chance of passing", percent = true, min = 0, max = 1 },
    series = {
      { kind = "band", style = 1, x = xs, y = lows, y2 = highs },
      { kind = "line", style = 1, x = xs, y = lows },
      { kind = "line", style = 1, x = xs, y = highs },
      marked("bad", "should fail", 2, "high"),
      marked("good", "should pass", 3, "low"),
    },
  }
end

return { protocol = { operating = operating } }
