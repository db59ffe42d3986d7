local support = require "support"
local contains = support.contains

local function run(options, code)
  local folder = support.folder {
    ["in/script.lua"] = code,
    ["in/lives.csv"] = "5\n9\n",
    ["secret.csv"] = "7\n8\n",
    ["in/helper.lua"] = "return 4",
    ["out/keep"] = "",
  }
  support.succeeds(
    "ln -s ../secret.csv in/link.csv && ln -s ../new.csv out/dangling.csv && mkdir in2 && cp secret.csv in2 && "
      .. "mkfifo in/pipe.csv",
    folder
  )
  return support.shell("timeout 60 lifetest " .. options .. " in/script.lua", folder), folder
end

local LOGGED = "sequential { h0 = exponential { mean = 2 }, h1 = exponential { mean = 1 }, producer_risk = 0.1, "
  .. "consumer_risk = 0.1, log_file = %q }"

describe("the sandbox", function()
  it("has no process, native module, bytecode or debugger", function()
    local ran = run(
      "--sandbox",
      [[
      for _, gone in ipairs { "os.execute", "os.remove", "os.rename", "os.getenv", "os.tmpname",
        "io.popen", "io.output", "io.input",
        "package.loadlib", "package.cpath", "string.dump", "debug.sethook", "debug.getregistry", "debug.getupvalue" } do
        local library, name = gone:match("(.*)%.(.*)")
        assert(_G[library][name] == nil and require(library)[name] == nil, gone)
      end
      print(pcall(require, "lifetest.core") or pcall(require, "lfs"), select(2, load("\27Lua", "x", "b")),
        load("return os.execute")())]]
    )
    assert.same({ "", "false\tattempt to load a binary chunk (mode is 't')\tnil\n" }, { ran.err, ran.out })
  end)

  it("reads below the script's folder", function()
    assert.equal(
      "2\t4\t4\t5\n",
      run(
        "--sandbox",
        'print(read_data("lives.csv").failed, (require "helper"), dofile("helper.lua"), io.open("lives.csv"):read())'
      ).out
    )
    assert.equal("2\n", run("--sandbox --allow-read .", 'print(read_data("link.csv").failed)').out)
  end)

  for _, code in ipairs {
    'read_data("../secret.csv")',
    'read_data("link.csv")',
    'read_data("../in2/secret.csv")',
    'read_data("pipe.csv")',
    'assert(io.open("link.csv"))',
    'io.lines("../secret.csv")',
    'dofile("../secret.csv")',
    'assert(io.open("new.txt", "w"))',
    'assert(io.open("lives.csv", "r+"))',
    'exponential { mean = 1 }:plot():save("a.svg")',
    LOGGED:format("run.csv"),
    LOGGED:format("../out/dangling.csv"),
  } do
    it(
      "refuses " .. code:gsub("{.*}", "{...}") .. code:sub(-20),
      function() contains(run("--sandbox --allow-write out", code).err, "the sandbox allows") end
    )
  end

  it("writes where the host allows", function()
    local ran, folder = run("--sandbox --allow-write out", LOGGED:format("../out/run.csv") .. ":observe(1)")
    assert.equal("", ran.err)
    contains(support.read(folder .. "/out/run.csv"), "1,1,failed")
  end)
end)

describe("a time limit stops", function()
  local LOOP = "function() while true do end end"
  for title, case in pairs {
    ["a loop"] = { "while true do end" },
    ["pcall in a loop"] = { "while true do pcall(" .. LOOP .. ") end" },
    ["a looping message handler"] = { "while true do xpcall(" .. LOOP .. ", " .. LOOP .. ") end" },
    ["a handler that loops on an ordinary error"] = { "xpcall(error, " .. LOOP .. ") while true do end" },
    ["a looping finalizer"] = { "setmetatable({}, { __gc = " .. LOOP .. " }) collectgarbage()", "__gc is not allowed" },
    ["a finalizer put on files"] = { "getmetatable(io.stdout).__gc = " .. LOOP, "attempt to index" },
    ["a looping close handler in a coroutine"] = {
      "coroutine.wrap(function() local x <close> = setmetatable({}, { __close = "
        .. LOOP
        .. " }) while true do end end)()",
    },
    ["an endless repeat of nothing"] = { 'assert(string.rep("", math.maxinteger) == "") while true do end' },
    ["a backtracking pattern"] = { 'string.find(("a"):rep(60), ("a*"):rep(20) .. "b")' },
    ["one with optional items"] = { 'local _ = ("a"):rep(50):gsub(("a?"):rep(50) .. ("a"):rep(50), "")' },
    ["one in gmatch"] = { 'for _ in ("a"):rep(99):gmatch("(.-)(.-)(.-)(.-)(.-)(.-)(.-)%1b") do end' },
    ["a long plain search"] = { 'string.find(("a"):rep(2e6), ("a"):rep(1e6) .. "b", 1, true)' },
    ["a huge table.move"] = { "table.move({}, 1, math.maxinteger - 1, 2)", "one call may span" },
    ["a huge table.insert"] = {
      "table.insert(setmetatable({}, { __len = function() return 1 << 60 end }), 1, 0)",
      "one call may span",
    },
    ["a long computation in C"] = {
      "sequential { h0 = exponential { mean = 101 }, h1 = exponential { mean = 100 }, producer_risk = 0.05, "
        .. "consumer_risk = 0.1, bounds = 'exact', max_units = 1e5 }",
    },
  } do
    it(title, function()
      local ran = run("--max-seconds 0.2", case[1])
      assert.equal(1, ran.status)
      contains(ran.err, case[2] or "time limit")
    end)
  end

  it("no ordinary pattern, however long its subject", function()
    local code = [[
      local text = ("key = (va(l)ue); "):rep(3000)
      print(select(2, text:gsub("(%w+)%s*=%s*(%b())", "%2")), text:match("^(.-)%f[%W]%s*[]=^-]+", 18),
        text:find("(e).*%1%); $"), (pcall(text.find, text, ".-.-[a")))]]
    assert.equal("3000\tkey\t2\tfalse\n", run("--sandbox", code).out)
  end)
end)

describe("a memory limit", function()
  it("stops a script, and the core", function()
    for _, code in ipairs {
      'local s = "x" while true do s = s .. s end',
      "exponential { mean = 1 }:sample { count = 1e7 }",
    } do
      local ran = run("--max-memory 20M", code)
      assert.same({ 1, "lifetest: not enough memory\n" }, { ran.status, ran.err })
    end
  end)
end)
