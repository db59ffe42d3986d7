-- What is special to Windows, tried under Wine on the program from the zip.
local json = require "dkjson"
local support = require "support"
local contains, lacks, quote = support.contains, support.lacks, support.quote

local unpacked = support.folder()
support.succeeds(("unzip -q build/release/lifetest-*-windows.zip -d %s"):format(quote(unpacked)))
local home = support.succeeds("mv lifetest-* 'Prüf stand' && cd Prüf* && pwd", unpacked):gsub("\n", "")
local EXE = quote(home .. "/lifetest.exe")

-- Wine's drive Z: is the root of this system.
local function windows_path(path) return "Z:" .. path:gsub("/", "\\") end

local function run(arguments, folder) return support.shell("wine " .. EXE .. " " .. arguments, folder) end
local function succeeds(arguments, folder) return support.succeeds("wine " .. EXE .. " " .. arguments, folder) end

-- Runs a line of cmd.exe, in which `lifetest` is the program.
local function in_cmd(line, folder)
  support.write(folder .. "/line.bat", "@" .. line:gsub("%%", "%%%%") .. "\r\n")
  support.succeeds(("ln -sf %s ."):format(EXE), folder)
  return support.shell("wine cmd /c line.bat", folder)
end

local LIVES = "Hours\r\n10\r\n20\r\n60\r\n"
local FIT = 'plan "P" { distribution = exponential, data = read_data(%q) }\r\n'
local RUN = [[plan "Rig" {
  hypotheses = { h0 = exponential { mean = 200 }, h1 = exponential { mean = 100 },
    producer_risk = 0.1, consumer_risk = 0.1, bounds = "wald" },
  test_run = { stands = 2, log_file = "run.csv" } }
]]

local function events_in(folder)
  return #json.decode(succeeds("rig.lua --json", folder)).plans[1].results.test_run.events
end

describe("the Windows zip", function()
  it("has a program that needs only the libraries of Windows itself", function()
    local libraries = 0
    for library in support.succeeds("objdump -p " .. EXE):gmatch("DLL Name: (%S+)") do
      assert.truthy(library:find("^api%-ms%-win%-crt%-") or library:find("^[KA][A-Z]+32%.dll$"), library)
      libraries = libraries + 1
    end
    assert.is_true(libraries > 0)
  end)

  it("names its libraries with their versions, and carries their licences", function()
    local notices = support.read(home .. "/NOTICES.txt")
    for _, library in ipairs { "GNU Scientific Library", "Lua", "libzip", "Expat", "zlib", "Zig" } do
      assert.truthy(notices:find(library .. " %d[^\n]* ========\n\n%s*%S"), library)
    end
    contains(notices, "GNU GENERAL PUBLIC LICENSE", "MinGW-w64")
  end)

  it("runs the commands of its README in cmd.exe", function()
    local commands = 0
    for command in support.read(home .. "/README.txt"):gmatch("\n  (%.\\lifetest [^\r]+)") do
      command = (command .. "  "):match("^(.-)  ")
      -- Designing these two takes long, and the comparison of the platforms does the like.
      if not command:find("seal_") then
        support.write(home .. "/line.bat", "@" .. command .. "\r\n")
        assert.equal("", support.shell("wine cmd /c line.bat", home).err)
        commands = commands + 1
      end
    end
    assert.equal(4, commands)
    contains(support.read(home .. "/new_lot.html"), "B10")
  end)
end)

describe("the Windows program", function()
  it("takes drive letters, backslashes, names in any script, and CRLF", function()
    local folder =
      support.folder { ["試験 1/寿命.csv"] = LIVES, ["試験 1/план.lua"] = FIT:format("寿命.csv") }
    support.write(folder .. "/far.lua", FIT:format(windows_path(folder .. "/試験 1/寿命.csv")))
    for _, path in ipairs { "試験 1\\план.lua", windows_path(folder .. "/試験 1/план.lua"), ".\\far.lua" } do
      contains(succeeds(quote(path), folder), "exponential, mean 30")
    end
    local report = succeeds(quote("試験 1\\寿命.csv") .. " --report " .. quote("試験 1\\Отчёт.md"), folder)
    assert.equal("寿命.csv", report:match("^[^\n]*"))
    contains(support.read(folder .. "/試験 1/Отчёт.md"), "3 failures")
    assert.equal("Hours\n", succeeds([[-e 'print(io.open("試験 1/寿命.csv"):read())']], folder))
  end)

  it("reads a script that PowerShell's > has written as UTF-16", function()
    local folder = support.folder { ["a.lua"] = 'print("größe 𝜂")\r\n' }
    support.succeeds("iconv -f UTF-8 -t UTF-16 a.lua > wide.lua", folder)
    assert.equal("größe 𝜂\n", succeeds("wide.lua", folder))
  end)

  it("says what is wrong with a backslash that Lua took for an escape", function()
    contains(run([[-e 'read_data("data\tests.csv")']], support.folder()).err, "write a path with /")
    contains(run([[-e 'read_data("C:\Users\me.csv")']], support.folder()).err, "write / for each")
  end)

  it("advises flags that cmd.exe takes as they are shown", function()
    local folder = support.folder { ["two.csv"] = "Hours,Status\r\n10,Leak & crack\r\n20,Dull\r\n60,Leak & crack\r\n" }
    local advice = run("two.csv", folder).err
    local flag = assert(advice:match('%-%-set "failed=Leak & crack"'), advice)
    contains(in_cmd("lifetest two.csv " .. flag, folder).out, "2 failures")
  end)

  it("explains that cmd.exe needs double quotes", function()
    local folder = support.folder { ["rig.lua"] = RUN }
    contains(in_cmd("lifetest rig.lua --record 'start A B'", folder).err, "needs double quotes")
    contains(in_cmd('lifetest rig.lua --record "start ""unit 1"" B"', folder).out, "unit 1")
    assert.equal(2, events_in(folder))
  end)

  it("reads a workbook from a pipe, byte for byte", function()
    local command = "cat tests/fixtures/ovens.xlsx | %s -e 'print(read_data(\"-\").failed)'"
    assert.equal(support.succeeds(command:format("lifetest")), support.succeeds(command:format("wine " .. EXE)))
  end)

  it("replaces its own report, but not a read-only file or the data under another spelling", function()
    local folder = support.folder { ["d.csv"] = LIVES, ["p.lua"] = FIT:format("d.csv"), ["r.csv"] = "old" }
    succeeds("p.lua --report r.csv", folder)
    contains(support.read(folder .. "/r.csv"), "exponential")
    contains(run("p.lua --report D.CSV", folder).err, "the plan's data")
    support.succeeds("chmod a-w r.csv", folder)
    contains(run("p.lua --report r.csv", folder).err, "cannot write r.csv")
    assert.equal("d.csv\np.lua\nr.csv\n", support.succeeds("ls", folder))
  end)
end)

describe("a file that Excel holds open", function()
  local function while_held(name, arguments, folder)
    local python = support.succeeds("scripts/tool windows-python"):gsub("\n", "")
    local holder = support.root .. "/tests/bundles/wine/hold_like_excel.py"
    local program = quote(windows_path(home .. "/lifetest.exe"))
    return support.shell(
      ("true | wine %s %s %s %s %s 2>&1 | cat"):format(quote(python), quote(holder), name, program, arguments),
      folder
    ).out
  end

  it(
    "can be read",
    function() contains(while_held("d.csv", "d.csv", support.folder { ["d.csv"] = LIVES }), "3 failures") end
  )

  it("is not replaced by a report, and the message says why", function()
    local folder = support.folder { ["d.csv"] = LIVES, ["r.csv"] = "old" }
    contains(while_held("r.csv", "d.csv --report r.csv", folder), "r.csv", "such as Excel, has it open")
    assert.equal("old", support.read(folder .. "/r.csv"))
  end)

  it("is not written as a log, and nothing is lost", function()
    local folder = support.folder { ["rig.lua"] = RUN }
    succeeds("rig.lua --record 'start A B'", folder)
    contains(while_held("run.csv", "rig.lua --record 'advance 5'", folder), "run.csv", "such as Excel, has it open")
    assert.equal(2, events_in(folder))
  end)
end)

describe("a log on Windows", function()
  local function holding_log(code)
    local folder = support.folder { ["rig.lua"] = RUN, ["hold.lua"] = RUN .. 'plans()[1]:record "start A B" ' .. code }
    support.succeeds(("ln -s %s ."):format(EXE), folder)
    return run("hold.lua", folder), folder
  end

  it("is locked against a second program, and can still be read", function()
    local ran, folder = holding_log [[print(io.open("run.csv"):read("a"):match(",start,"))
      os.execute('lifetest.exe rig.lua --record "advance 5"') os.exit(0)]]
    contains(ran.out, ",start,")
    contains(ran.err, "another writer")
    assert.equal(2, events_in(folder))
  end)

  it("notices that it was moved away", function()
    local ran = holding_log [[assert(os.rename("run.csv", "moved.csv")) plans()[1]:record "advance 5"]]
    contains(ran.err, "Nothing was recorded")
  end)

  it("holds every confirmed event after a kill, and is free again", function()
    local folder = support.folder {
      ["rig.lua"] = RUN,
      ["loop.lua"] = RUN .. [[plans()[1]:record "start A B"
        while true do print(#plans()[1]:record("advance 1e-6").events) io.stdout:flush() end]],
    }
    local wait_for_20 = "while kill -0 $! && ! grep -q '^20' out; do sleep 0.05; done"
    support.shell(("wine %s loop.lua > out & %s; kill -9 $!; wait"):format(EXE, wait_for_20), folder)
    local confirmed = tonumber(support.read(folder .. "/out"):match("(%d+)\n[^\n]*$"))
    succeeds("rig.lua --record 'advance 1'", folder)
    support.within(confirmed + 1.5, events_in(folder), 0.5)
  end)
end)

describe("the sandbox on Windows", function()
  local function sandboxed(code)
    local folder = support.folder {
      ["In/script.lua"] = code,
      ["In/lives.csv"] = LIVES,
      ["In2/secret.csv"] = LIVES,
      ["secret.csv"] = LIVES,
      ["Out/keep"] = "",
    }
    support.write(folder .. "/In/script.lua", (code:gsub("HERE", windows_path(folder))))
    return run("--sandbox --allow-write OUT 'in\\script.lua'", folder), folder
  end

  it("allows its folders in any letter case", function()
    local ran, folder =
      sandboxed [==[print(read_data([[..\IN\Lives.CSV]]).failed, read_data([[HERE\in\lives.csv]]).failed)
      exponential { mean = 1 }:plot():save [[..\out\a.svg]] ]==]
    assert.same({ "", "3\t3\n" }, { ran.err, ran.out })
    contains(support.read(folder .. "/Out/a.svg"), "<svg")
  end)

  for _, path in ipairs {
    [[..\secret.csv]],
    [[..\IN2\secret.csv]],
    [[missing\..\..\SECRET.CSV]],
    [[../In\../secret.csv. ]],
    [[HERE\secret.csv]],
    [[\\?\HERE\secret.csv]],
    [[Z:secret.csv]],
    [[NUL]],
  } do
    it(
      "refuses to read " .. path,
      function() contains(sandboxed(("assert(io.open [[%s]])"):format(path)).err, "the sandbox allows") end
    )
  end

  for _, path in ipairs { [[..\OUT\..\new.svg]], [[..\Out2.svg]], [[Z:new.svg]], [[..\Out\NUL]] } do
    it(
      "refuses to write " .. path,
      function() contains(sandboxed(("assert(io.open([[%s]], 'w'))"):format(path)).err, "the sandbox allows") end
    )
  end
end)

describe("the REPL in a Windows console", function()
  -- `dialogue` alternates what to wait for and what to type. Wine draws its console on the pseudo-terminal.
  local function converse(dialogue, arguments)
    for i, part in ipairs(dialogue) do
      dialogue[i] = quote(part)
    end
    -- Until Wine first reads a key, the terminal would turn Enter into a line feed.
    local command = [[TERM=xterm NO_COLOR= %s sh -c 'stty -icrnl -icanon -echo; exec wine "$@"' sh %s %s -- %s]]
    local driver = quote(support.build .. "/tests/c/drive_terminal")
    local folder = support.folder { ["lives.csv"] = LIVES }
    return support.shell(command:format(driver, EXE, arguments or "", table.concat(dialogue, " ")), folder)
  end

  local function holds(dialogue)
    local ran = converse(dialogue)
    assert(ran.status == 0, ran.out)
    return ran.out
  end

  it(
    "takes any script, and recalls a line",
    function()
      holds { ">", 'n = (n or 0) + #"größe" return n * 111\r', "777", "", ">", "\27[A\r", "1554", "", ">", ":quit\r" }
    end
  )

  it("completes names and files at Tab", function()
    holds { ">", "weibu\t", "ll", " { shape = 1, scale = 4321 }.mean + 1\r", "4322", "", ">", ":quit\r" }
    holds { ">", ":load liv\t", "es.csv", "\r", "B10", ":quit\r" }
  end)

  it(
    "stops long work at Ctrl-C, and goes on",
    function()
      holds { ">", "while true do end\r", "working", "\3", "interrupted", "", ">", "1110 + 1\r", "1111", ":quit\r" }
    end
  )

  it("shows an error in colour", function() contains(holds { ">", "x = = 1\r", "error:", ":quit\r" }, "31m") end)

  it("is ended by Ctrl-C when it runs a script", function()
    local ran = converse({ "#", "\3" }, [[-e 'print("#") while true do end']])
    lacks(ran.out, "never appeared")
    assert.is_true(ran.status ~= 0)
  end)
end)
