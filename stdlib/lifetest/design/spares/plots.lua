local curves = require "lifetest.render.curves"

local function chance(stock)
  local counts, chances = curves.column(stock.stocks, "count"), curves.column(stock.stocks, "chance")
  return {
    title = "Chance that the spares are enough",
    x = { label = "spares", whole = true },
    y = { label = "chance", min = 0, max = 1.02, percent = true },
    series = {
      { kind = "line", style = 1, x = counts, y = chances },
      curves.points("other stocks", 1, counts, chances),
      curves.points("the stock to hold", 2, { stock.count }, { stock.chance }),
    },
  }
end

return { spares = { chance = chance } }
