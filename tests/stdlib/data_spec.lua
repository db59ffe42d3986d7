local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

describe("life_data", function()
  it("counts every kind of entry", function()
    local data = lt.life_data {
      failures = { 5, { 3, count = 2 } },
      suspensions = { { 9, count = 4 } },
      intervals = { { 0, 2 }, { 2, 4, count = 3 } },
    }
    assert.same({ 11, 7, 4, { 5, 3, 3 } }, { data.units, data.failed, data.suspended, data.failures })
    support.contains(tostring(data), "11 units", "7 failures (4 within intervals)", "4 suspensions")
  end)

  it("puts unlisted units at stopped_at, or else at the last failure", function()
    -- An exponential's estimate is the total time over the failures.
    local function mean(fields)
      return lt.fit { distribution = lt.exponential, data = lt.life_data(fields) }.life.mean
    end
    near((10 + 30 + 3 * 50) / 2, mean { failures = { 30, 10 }, units = 5, stopped_at = 50 })
    near((10 + 30 + 3 * 30) / 2, mean { failures = { 30, 10 }, units = 5 })
  end)

  it("refuses what cannot be", function()
    for word, fields in pairs {
      ["at least the 3"] = { failures = { 1, 2, 3 }, units = 2 },
      ["before the listed time"] = { failures = { 7 }, units = 2, stopped_at = 5 },
      ["'units' is needed"] = { failures = { 7 }, stopped_at = 9 },
      ["stopped_at is needed"] = { units = 4 },
      ["failures[2]"] = { failures = { 1, 0 } },
      ["write count = n"] = { failures = { { 5, 3 } } },
      ["lower end below"] = { intervals = { { 5, 3 } } },
      ["no unit"] = {},
    } do
      refuses(function() lt.life_data(fields) end, word)
    end
  end)
end)
