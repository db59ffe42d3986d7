local json = require "dkjson"
local support = require "support"
local contains, shell, succeeds = support.contains, support.shell, support.succeeds

local HYPOTHESES = "hypotheses = { h0 = exponential { mean = 200 }, h1 = exponential { mean = 100 }, producer_risk = "
  .. "0.1, "
  .. 'consumer_risk = 0.1, bounds = "wald"'

local function rig(section)
  return support.folder {
    ["p.lua"] = ('plan "P" { %s }, test_run = %s }'):format(
      HYPOTHESES,
      section or '{ stands = 2, log_file = "run.csv" }'
    ),
  }
end

local function events_in(folder)
  return #json.decode(succeeds("lifetest p.lua --json", folder)).plans[1].results.test_run.events
end

describe("a plan's test run #once", function()
  it("is recorded from the shell, with the verdict as the exit status", function()
    local folder = rig()
    contains(succeeds('lifetest p.lua --record "start A B"', folder), "Run another 219.8") -- 200 ln 9 / 2
    assert.equal(4, shell('lifetest p.lua --record "advance 219" --verdict', folder).status)
    contains(shell('lifetest p.lua --record "advance 0.1" --record "failed Z"', folder).err, "no unit")
    assert.equal(3, events_in(folder))
    assert.equal(0, shell('lifetest p.lua --record "advance 1" --verdict', folder).status)
    contains(shell('lifetest p.lua --record "start A"', rig("{ stands = 2 }")).err, "needs a log_file")
  end)

  it("announces a new log, repeats each entry, and says that an event stands if the command then fails", function()
    local folder = rig '{ stands = 2, inspect_every = 24, log_file = "run.csv" }'
    contains(succeeds('lifetest p.lua --record "start A B"', folder), "new log, run.csv")
    local failed = shell('lifetest p.lua --record "advance 24" --report missing/report.html', folder)
    assert.same({ 1, 3 }, { failed.status, events_in(folder) })
    contains(failed.err, "Do not enter it again")
    contains(shell('lifetest p.lua --record "advance 24" > /dev/full', folder).err, "Do not enter it again")
    support.lacks(shell('lifetest p.lua --record "failed Z"', folder).err, "Do not enter it again")
    local found = succeeds('lifetest p.lua --record "found B"', folder):gsub("%s+", " ")
    contains(found, "B failed between the ages 24 and 48")
    support.lacks(found, "new log")
  end)

  it("has the verdict of a status as its exit status, in a script with no plan", function()
    local folder = support.folder()
    contains(
      succeeds("lifetest --new prst > p.lua && lifetest p.lua --verdict --set time=9000", folder):lower(),
      "accept"
    )
    assert.equal(3, shell("lifetest p.lua --verdict --set failures=20", folder).status)
  end)

  it("shows the status of a log that can only be read, and records nothing in it", function()
    local folder = rig()
    succeeds('lifetest p.lua --record "start A B"', folder)
    contains(succeeds("lifetest --sandbox p.lua", folder), "among 2 units", "can only be read")
    contains(shell('lifetest --sandbox p.lua --record "advance 1"', folder).err, "Nothing was recorded")
  end)

  it("is run in the REPL, and survives a reload with or without a log", function()
    for _, section in ipairs { '{ stands = 2, log_file = "run.csv" }', "{ stands = 2 }" } do
      local typed = [[:start "unit 1" B\n:advance 50\n:failed "unit 1" 20\n:withdraw B\n:undo\n:reload\n:status\n]]
      contains(
        succeeds("printf '" .. typed .. "' | lifetest -i p.lua", rig(section)),
        "unit 1   20  failed",
        "2  B      50",
        "O now"
      )
    end
  end)

  it("keeps its log whole with the standard streams closed, on a full disk, and under kills", function()
    local folder = rig()
    succeeds('lifetest p.lua --record "start A B"', folder)
    shell('lifetest p.lua --record "advance 1" <&- >&- 2>&-', folder)
    assert.equal(3, events_in(folder))
    local full = shell(
      ('prlimit --fsize=%d lifetest p.lua --record "advance 1" 2>&1 | cat'):format(
        #support.read(folder .. "/run.csv") + 9
      ),
      folder
    )
    contains(full.out, "Nothing was recorded")
    assert.equal(3, events_in(folder))
    support.write(
      folder .. "/loop.lua",
      'dofile "p.lua" while true do print(#plans()[1]:record("advance 1e-6").events) io.stdout:flush() end'
    )
    for _, delay in ipairs { 0.05, 0.11, 0.17 } do
      local confirmed = tonumber(shell(("timeout -s KILL %s lifetest loop.lua | tail -n 1"):format(delay), folder).out)
        or 3
      assert.is_true(events_in(folder) >= confirmed)
    end
  end)

  it("keeps a module's log off a closed standard output too", function()
    local folder = support.folder {
      ["m.lua"] = 'local _ENV = setmetatable({ io = io }, { __index = require "lifetest" }) local p = plan "P" { '
        .. HYPOTHESES
        .. ', log_file = "run.csv" } } p:observe(50) io.write("stray") io.flush()',
    }
    shell(("LUA_CPATH=%s lua5.4 m.lua >&-"):format(support.quote(support.build .. "/?.so")), folder)
    contains(support.read(folder .. "/run.csv"), "1,50,failed")
    support.lacks(support.read(folder .. "/run.csv"), "stray")
  end)

  it("warns where a plan's observations and its log differ", function()
    local plan = 'plan "P" { ' .. HYPOTHESES .. ', log_file = "run.csv" }, observations = %s }'
    local folder = support.folder {
      ["long.lua"] = plan:format("{ 50, 60 }"),
      ["short.lua"] = plan:format("{ 50 }"),
      ["data.lua"] = plan:format("life_data { suspensions = { 5 } }"),
    }
    contains(succeeds("lifetest data.lua", folder), "records nothing")
    contains(succeeds("lifetest long.lua && lifetest short.lua", folder), "lists 1 observation, but its log")
  end)
end)
