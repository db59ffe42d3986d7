local lt = require "lifetest"
local support = require "support"
local refuses = support.refuses

describe("field checks", function()
  it("blame the caller's file and line, through a tail call too", function()
    local function make() return lt.weibull { shape = -2, scale = 1 } end
    local line = debug.getinfo(make, "S").linedefined
    refuses(make, "schema_spec.lua:" .. line .. ":", "shape", "-2", "a number from")
  end)

  it("name the nearest field, and list them all", function()
    refuses(
      function() lt.weibull { shpae = 2, scale = 1 } end,
      "'shpae'",
      "did you mean 'shape'",
      "shape, scale, location"
    )
    refuses(
      function() lt.optimal_size { life = lt.exponential { mean = 1 }, costs = { units = 5 } } end,
      "costs.units",
      "'unit'"
    )
    refuses(
      function() lt.sequential(support.steel { bounds = "exakt" }) end,
      '"wald" or "exact"',
      "did you mean 'exact'"
    )
  end)

  it("say what is missing or malformed", function()
    refuses(function() lt.weibull { shape = 2 } end, "'scale' is missing")
    refuses(function() lt.weibull(2, 100) end, "one table of named fields")
    refuses(function() lt.weibull { 2, 100 } end, "has no field name")
    refuses(function() lt.life_data { failures = { 1, nil, 3 } } end, "failures[2]")
    refuses(
      function() lt.fit { distribution = "weibull", data = lt.life_data { failures = { 1, 2 } } } end,
      "without quotes"
    )
    refuses(function() lt.exponential { mean = 5 }.cdf(3) end, "with a colon")
  end)

  it("refuse NaN, infinity and numbers in quotes", function()
    for _, value in ipairs { 0 / 0, math.huge, "5", 0 } do
      refuses(function() lt.weibull { shape = 2, scale = value } end, "scale must be")
    end
  end)

  it("translate other tools' names", function()
    assert.equal(7, lt.weibull { beta = 2, eta = 7 }.scale)
    refuses(function() lt.weibull { beta = 2, shape = 2, scale = 1 } end, "shape is given twice")
    refuses(function() lt.weibull { alpha = 2, beta = 1 } end, "shape or scale")
    refuses(function() lt.sequential(support.steel { alpha = 0.05 }) end, "producer_risk")
    refuses(function() lt.sequential(support.steel { gamma = 0.1 }) end, "consumer_risk")
    refuses(function() lt.sequential(support.steel { producer_risk = 5 }) end, "for 5% write 0.05")
  end)

  it("refuse at once a size past its limit", function()
    local life = lt.exponential { mean = 1 }
    refuses(function() life:sample { count = 1e12 } end, "10000000")
    refuses(function() lt.sequential(support.steel { max_units = 1e9 }) end, "100000")
    refuses(
      function() lt.sequential(support.steel()):performance(life, { method = "simulate", runs = 1e15 }) end,
      "runs"
    )
    refuses(
      function()
        lt.fit { distribution = lt.weibull, data = lt.life_data { failures = { 1, 2 } } }:interval { resamples = 1e9 }
      end,
      "resamples"
    )
  end)
end)

describe("the module", function()
  it("sets no global under a stock Lua #once", function()
    local code = 'local n = 0 for _ in pairs(_G) do n = n + 1 end local lt = require "lifetest" for _ in '
      .. "pairs(lt) do end "
      .. "for _ in pairs(_G) do n = n - 1 end print(n, weibull, lt.exponential { mean = 2 }.variance)"
    assert.equal("0\tnil\t4.0\n", support.succeeds("LUA_CPATH=./?.so lua5.4 -e " .. support.quote(code), support.build))
  end)

  it("shows only plain fields of a result", function()
    local keys = {}
    for key in pairs(lt.exponential { mean = 2 }) do
      keys[#keys + 1] = key
    end
    table.sort(keys)
    assert.same({ "family", "mean", "median", "sd", "variance", "warnings" }, keys)
  end)

  it("has help, with fields, defaults and an example, for every name", function()
    for name, value in pairs(lt) do
      if type(value) == "function" then support.contains(lt.help(name), name, "Example:") end
    end
    support.contains(lt.help(lt.sequential), "producer_risk", "default 1", ":observe")
    support.contains(lt.help("interval"), "reliability_at")
    refuses(function() lt.help("weibul") end, "did you mean 'weibull'")
  end)
end)
