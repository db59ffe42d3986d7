local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

local LIVES = support.steel_lives

local function open(path, changes) return lt.sequential(support.steel(support.with({ log_file = path }, changes))) end

local function times_of(test)
  local times = {}
  for n, step in ipairs(test.steps) do
    times[n] = step.time
  end
  return times
end

local function log_with(count)
  local path = support.folder() .. "/run.csv"
  local test <close> = open(path)
  test:run { table.unpack(LIVES, 1, count) }
  return path
end

-- A script that adds to the log beside it, and prints how many observations it then holds.
local WRITER = [[
local lt = require "lifetest"
local test = lt.sequential { h0 = lt.exponential { mean = 101 }, h1 = lt.exponential { mean = 100 },
  producer_risk = 0.05, consumer_risk = 0.1, log_file = "run.csv" }
io.stdout:setvbuf("no")
for _ = 1, tonumber(arg[1]) do
  local done, reason = pcall(test.observe, test, 100 + (#test.steps * 7) % 11 / 10)
  print(#test.steps, not done and reason or "")
end
print(#test.steps, table.concat(test.warnings))]]

describe("an observation log", function()
  it("resumes a test, undo included", function()
    local path = log_with(3)
    local test = open(path)
    assert.same({ LIVES[1], LIVES[2], LIVES[3] }, times_of(test))
    test:undo()
    test:observe(1 / 3 + 2e6)
    test:close()
    local resumed <close> = open(path)
    assert.same({ LIVES[1], LIVES[2], 1 / 3 + 2e6 }, times_of(resumed))
    assert.equal(test.steps[3]:json(), resumed.steps[3]:json())
    assert.same(times_of(resumed), lt.read_data(path).failures)
    support.contains(support.read(path), "format,1", ",undo,")
  end)

  it("of format 1 opens whole", function()
    local path = support.folder { ["run.csv"] = support.read("tests/fixtures/log_format_1.csv") } .. "/run.csv"
    local test <close> = open(path)
    assert.same({ { table.unpack(LIVES, 1, 7) }, "accept" }, { times_of(test), test.decision })
    near(7 * 14.55569 - 104.2067, test.steps[7].log_ratio, 1e-4) -- Table I of the steel paper
  end)

  it("survives being saved by a spreadsheet", function()
    local path = log_with(2)
    support.write(
      path,
      "\xEF\xBB\xBF" .. support.read(path):gsub("(#[^\n]*)", "%1,,"):gsub("\n", "\r\n"):gsub("\r\n$", "")
    )
    local test = open(path)
    test:observe(LIVES[3])
    test:close()
    assert.same({ LIVES[1], LIVES[2], LIVES[3] }, lt.read_data(path).failures)
  end)

  it("loses no earlier observation, wherever the file is cut", function()
    local path = log_with(2)
    local whole = support.read(path)
    for size = 0, #whole do
      local kept = whole:sub(1, size)
      local test = open(support.write(path, kept))
      local _, lines = kept:gsub("%dZ", "")
      assert.equal(lines, #test.steps)
      local is_torn = kept:find("recorded\n") and not kept:find("[Z\n]$")
      assert.equal(is_torn and 1 or 0, #test.warnings)
      test:observe(2e6)
      test:close()
      assert.equal(lines + 1, lt.read_data(path).failed)
    end
  end)

  it("refuses another design, a later format, an edit and a foreign file, and changes none of them", function()
    local path = log_with(3)
    local whole = support.read(path)
    refuses(function() open(path, { consumer_risk = 0.05 }) end, "another design", "consumer_risk 0.1")
    refuses(function() open(path, { bounds = "exact" }) end, "another design")
    for word, text in pairs {
      ["later release"] = whole:gsub("format,1", "format,99"),
      ["was edited"] = whole:gsub("1574362.1", "1874362.1"),
      ["line 11 is damaged"] = whole:gsub("\n2,", "\nx,"),
      ["no observation log"] = "time\n5\n",
    } do
      refuses(function() open(support.write(path, text)) end, word)
      assert.equal(text, support.read(path))
    end
  end)

  it("refuses a second writer, and notices a file that was replaced", function()
    local path = log_with(1)
    local test <close> = open(path)
    refuses(function() open(path) end, "another writer")
    support.write(path .. ".new", support.read(path))
    os.rename(path .. ".new", path)
    refuses(function() test:observe(2e6) end, "Nothing was recorded")
    assert.equal(1, #test.steps)
  end)

  it("holds all that was acknowledged when the process is killed", function()
    local folder = support.folder { ["writer.lua"] = WRITER }
    support.shell("lifetest writer.lua 100000 > out & until grep -q '^20' out; do :; done; kill -9 $!; wait", folder)
    local acknowledged = tonumber(support.read(folder .. "/out"):match("(%d+)\t\n[^\n]*$"))
    support.within(acknowledged + 0.5, tonumber(support.succeeds("lifetest writer.lua 0", folder):match("%d+")), 0.5)
  end)

  it("reports the torn line of a process that died in mid-write #once", function()
    local folder = support.folder { ["writer.lua"] = WRITER }
    support.succeeds("lifetest writer.lua 3", folder)
    -- The kernel writes up to the size limit, then kills a stock Lua with SIGXFSZ.
    local limit = #support.read(folder .. "/run.csv") + 20
    local killed = support.shell(
      ("LUA_CPATH=%s/?.so prlimit --core=0 --fsize=%d lua5.4 writer.lua 1"):format(support.quote(support.build), limit),
      folder
    )
    assert.same({ 128 + 25, limit }, { killed.status, #support.read(folder .. "/run.csv") })
    support.contains(support.succeeds("lifetest writer.lua 0", folder), "3\tThe last line of run.csv was cut short")
  end)

  it("leaves the test and the file as they were when the disk is full", function()
    local folder = support.folder { ["writer.lua"] = WRITER }
    support.succeeds("lifetest writer.lua 3", folder)
    local before = support.read(folder .. "/run.csv")
    -- A size limit fails a write just as a full disk does, after part of it, and needs no privilege.
    support.contains(
      support.succeeds(("prlimit --fsize=%d lifetest writer.lua 1 | cat"):format(#before + 20), folder),
      "3\t",
      "Nothing was recorded"
    )
    assert.equal(before, support.read(folder .. "/run.csv"))
  end)
end)

describe("a run's log that was edited", function()
  it("is refused by name as life data, if a unit in it fails that never started", function()
    local text = support.read("tests/fixtures/log_format_3.csv"):gsub(",start,A,", ",start,Z,")
    local path = support.write(support.folder() .. "/run.csv", text)
    support.refuses(function() lt.read_data(path) end, "run.csv", "contradict each other")
  end)
end)
