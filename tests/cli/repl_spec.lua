local support = require "support"
local contains, lacks, quote = support.contains, support.lacks, support.quote

local RIG = { ["rig.lua"] = require "support.rig_plan" }

local function piped(input, arguments)
  local folder = support.folder(support.with(RIG, { input = input }))
  local ran = support.shell("lifetest " .. (arguments or "") .. " < input", folder)
  assert.equal(0, ran.status)
  return ran.out, ran.err, folder
end

-- `dialogue` alternates what to wait for and what to type.
local function on_terminal(arguments, dialogue, environment, folder)
  -- Ctrl-D is lost if it comes before readline has the terminal, so it waits for the prompt.
  if dialogue[#dialogue] == "\4" then table.move({ "", "> ", "\4" }, 1, 3, #dialogue, dialogue) end
  for i, part in ipairs(dialogue) do
    dialogue[i] = quote(part)
  end
  local driver = quote(support.build .. "/tests/c/drive_terminal")
  return support.succeeds(
    ("TERM=xterm NO_COLOR= INPUTRC=/dev/null %s %s lifetest %s -- %s"):format(
      environment or "",
      driver,
      arguments,
      table.concat(dialogue, " ")
    ),
    folder or support.folder(RIG)
  )
end

describe("the REPL, with piped input,", function()
  it("prints values, and no prompt or colour", function()
    assert.equal(
      "3\n{ 1, a = { true } }\nexponential, mean 2 (mean 2, median 1.386)\n",
      (piped("1 + 2\n{ 1, a = { true } }\nexponential { mean = 2 }\nx = 1\n"))
    )
    contains(piped("{ { a = 1, b = 'x' }, { a = 2.5, b = 'y' } }"), "  a  b\n", "2.5  y\n")
  end)

  it("keeps locals between lines, so that a pasted script works", function()
    local script = [==[
local a, b <const> = 1, "local c = 2" -- local d
local function bump()
  local a = a + 1
  return a
end
local fit = fit
local e
for i = 1, 2 do local a = i end
a = a + 10
local t = { [[
local f]],
  2 }
bump(), b, c, d, e, #t, fit == _G.fit, rawget(_G, "a")
]==]
    assert.equal("12\tlocal c = 2\tnil\tnil\tnil\t2\ttrue\tnil\n", (piped(script)))
  end)

  it("goes on after any error", function()
    local out, err =
      piped("error({})\nx = = 1\nweibull {}\n:nope\n:step\n:load missing.lua\n:observe\n1 + 1\nif true then\n")
    assert.equal("2\n", out)
    assert.equal(8, select(2, err:gsub("error:", "")))
  end)

  it("steps through a plan, and back", function()
    local out = piped(":steps\n:step\n:step\n:back\n:observe 9\n:step\n:back\n:run\n", "-i rig.lua")
    contains(
      out,
      "design   next",
      "true risk",
      "Continue: after 1 unit",
      "Undid one step: observe",
      "Accept: after 3 units",
      "No step is left",
      "To reproduce"
    )
  end)

  it("changes a parameter, shows what changed, and keeps what was typed", function()
    local out, err = piped(":observe 2\n:set mean=4\n:set mean=-1\n:set maen=1\n:set mean=2\n", "-i rig.lua")
    contains(out, "exponential, mean 2 -> exponential, mean 4", "design: true risk")
    contains(err, "mean must be", "did you mean 'mean'")
    contains(out, ("%.4g -> %.4g"):format(3 * math.log(4) - 4.5, 3 * math.log(2) - 3))
  end)

  it("takes help and quit without their colon, and joins a result to text", function()
    local out = piped('help\n"life: " .. exponential { mean = 2 }\nquit\n6 * 7\n')
    contains(out, ":observe TIME", "life: exponential, mean 2")
    lacks(out, "42")
  end)

  it("reports no change where there is none", function()
    local seal = quote(support.root .. "/examples/bearing_seal.lua")
    contains(piped(":run\n:reload\n", "-i " .. seal), "No result so far has changed.")
  end)

  it("reloads an edited script without observing its log twice", function()
    local edit = [[local f = io.open("rig.lua", "a") f:write(" print('edited')") f:close()]]
    local out, err, folder =
      piped(":observe 2\n" .. edit .. "\n:reload\n:set mean=4\n:observe 1\n", "-i rig.lua --set log=true")
    contains(out, "edited", "No result so far has changed", "after 4 units")
    contains(err, "another design")
    assert.equal(4, select(2, support.read(folder .. "/run.csv"):gsub(",failed,", "")))
  end)

  it("saves what was entered as a script that runs", function()
    local _, _, folder =
      piped(":load rig.lua\nlocal x = 6\nerror('no')\nx * 7\n:set mean=4\n:step\n:observe 9\n:save sub.lua\n")
    contains(
      support.succeeds("cd / && lifetest " .. quote(folder .. "/sub.lua")),
      "42\n",
      "mean 4",
      "unit 3, life 9",
      "accept"
    )
  end)

  it("plots, reports and helps", function()
    local out, _, folder = piped(
      ":step\n:plot\n:plot operating oc.svg\n:report r.md\n:help\n:help prst\nweibull { shape = 2, "
        .. "scale = 5 }\n:plot hazard\n",
      "-i rig.lua"
    )
    contains(out, "units tested", ":observe TIME", "handbook", "Hazard: Weibull")
    contains(support.read(folder .. "/oc.svg") .. support.read(folder .. "/r.md"), "Operating characteristic", "# Rig")
  end)
end)

describe("the REPL, on a terminal,", function()
  it("steps through a plan, in colour unless NO_COLOR is set", function()
    local function screen(environment)
      return on_terminal(
        "-i rig.lua",
        { "> ", ":step\n", "true risk", ":observe 9\n", "after 3 units", ":quit\n" },
        environment
      )
    end
    contains(screen(), "\27[1;32mAccept")
    lacks(screen("NO_COLOR=1"), "\27[1;32m")
  end)

  it(
    "completes names, fields, choices, methods, commands and files",
    function()
      contains(
        on_terminal("", {
          "> ",
          "life = inverse_w\t",
          "eibull",
          " { sh\t",
          "ape = ",
          "3, sc\t",
          "ale = ",
          "8 }\nlife:cumu\t",
          "lative_hazard",
          "(0) + life.medi\t",
          "an",
          "\n",
          "9.03957",
          'sequential { bounds = "ex\t',
          "act",
          '\21plan "p" { hypotheses = { prod\t',
          "ucer_risk = ",
          "\21:lo\t",
          "ad",
          " ri\t",
          "g.lua",
          "\n",
          "Plan Rig",
          ":set me\t",
          "an=",
          "\21\4",
        }),
        "life:cumulative_hazard(0) + life.median"
      )
    end
  )

  it("completes the names of running units", function()
    local plan = 'plan "D" { demonstration = { mtbf = 9, confidence = 0.9 }, test_run = {} }\n'
    contains(
      on_terminal("", { "> ", plan .. ":start pump7\n", "Run another", ":failed pu\t", "mp7", " 3\n", "Reject", "\4" }),
      "1 failure among 1 unit"
    )
  end)

  it("clears the line at Ctrl-C, and stops Lua and C without losing the state", function()
    local simulation = "t:performance(t.h0, { method = 'simulate', runs = 1e10 })\n"
    local screen = on_terminal("-i rig.lua", {
      "> ",
      "local kept = 6\n:step\n",
      "true risk",
      "t = plans()[1].results.design\nif x then\n",
      "... ",
      "half typed",
      "typed",
      "\3",
      "^C",
      "while true do pcall(string.rep, 'a', 9) end\n",
      "working",
      "\3",
      "interrupted",
      simulation,
      "%",
      "\3",
      "interrupted",
      "kept * 7 .. #t.steps\n",
      "420",
      "\4",
    })
    lacks(screen, "syntax error")
  end)

  it(
    "takes a pasted script at once",
    function()
      contains(
        on_terminal("", { "> ", "\27[200~local a = 20\nlocal b =\n  a + 1\27[201~\n", "> ", "b * 2\n", "42", "\4" }),
        "42"
      )
    end
  )

  it("keeps its history under the XDG state folder", function()
    local folder = support.folder()
    on_terminal("", { "> ", "1200 + 34\n", "1234", "\4" }, "XDG_STATE_HOME=" .. quote(folder .. "/state"), folder)
    on_terminal("", { "> ", "\16\n", "1234", "\4" }, "XDG_STATE_HOME=" .. quote(folder .. "/state"), folder)
    contains(support.read(folder .. "/state/lifetest/history"), "1200 + 34")
  end)
end)

describe("the REPL loses no typed time", function()
  local function lives_seen(input, arguments)
    return piped(input .. '"seen " .. #plans()[1].results.design.steps\n', arguments)
  end

  it("of a plan that is not current, when it reloads", function()
    local twice = 'f = io.open("rig.lua", "a") f:write(" plans()[#plans()]:with { name = \'Other\' }") f:close()\n'
    contains(lives_seen(":observe 2\n" .. twice .. ":reload\n:plan Other\n:set mean=2.1\n", "-i rig.lua"), "seen 3")
  end)

  it("when a plan with a log is loaded twice", function()
    local out, err = piped(":observe 2\n:load rig.lua\n:observe 2.5\n", "--set log=true -i rig.lua")
    contains(out, "after 4 units")
    assert.equal("", err)
  end)

  it(
    "without naming it",
    function()
      contains(piped(":observe 2.5\n:back\n", "--set log=true -i rig.lua"), "unit 3, 2.5, is withdrawn, in the log too")
    end
  )

  it("when a change puts it past the decision, and saves a script that still runs", function()
    local out, _, folder = piped(":observe 0.5\n:observe 2\n:set mean=20\n:save again.lua\n", "-i rig.lua")
    contains(out, "typed time")
    support.succeeds("lifetest again.lua", folder)
  end)
end)

it("the REPL reminds of a setting that nothing has read", function()
  local out = piped(":set maen=4\n:run\n", "-i rig.lua")
  contains(out:match("To reproduce.*"), "Nothing has read 'maen'")
end)
