local support = require "support"
local contains, shell = support.contains, support.shell

local function run(code, options)
  return shell("lifetest s.lua " .. (options or ""), support.folder { ["s.lua"] = code })
end

local function converse(command, dialogue)
  for i, part in ipairs(dialogue) do
    dialogue[i] = support.quote(part)
  end
  local driver = support.quote(support.build .. "/tests/c/drive_terminal")
  return support.succeeds(
    ("TERM=xterm INPUTRC=/dev/null PS1='$ ' %s %s -- %s"):format(driver, command, table.concat(dialogue, " "))
  )
end

describe("the program #once", function()
  it("explains a syntax error, and shows its line", function()
    for code, parts in pairs {
      ["weibull {\n  shape = 2 -- steep\n  scale = 3,\n}"] = { "line 2: shape = 2", "A comma" },
      ["weibull { shape = 2 scale = 3 }"] = { "A comma is missing before scale" },
      ["mtbf {\n  confidence = 90%,\n}"] = { "line 2", "0.9 for 90%" },
      ["mtbf {\n  confidence = 90%\n}"] = { "line 2", "0.9 for 90%" },
      ["x == 3"] = { "one equals sign" },
      ["weibull { shape == 2, scale = 3 }"] = { "one equals sign" },
      ["weibull { shape = 2, scale = 1,000,000 }"] = { "no comma within a number" },
      ["weibull { shape = 2,\n scale = 3"] = { "line 1", "never closed" },
      ["Weibull { shape = 2, scale = 3 }"] = { "did you mean 'weibull'" },
    } do
      contains(run(code).err, table.unpack(parts))
    end
  end)

  it("warns of extra arguments and of a comma in a number, and shows Lua's warnings", function()
    local ran = run(
      "local life = 1,000\nfor _ = 1, 3 do exponential { mean = 1 }:cdf(1, 2) "
        .. 'end\nwarn("mine")\nwarn("@off")\nwarn("hidden")'
    )
    contains(ran.err, "s.lua:1: life = 1,000", "s.lua:2: cdf", "life:given(age):cdf", "warning: mine")
    assert.same({ 0, 3 }, { ran.status, select(2, ran.err:gsub("warning:", "")) })
  end)

  it("writes its report after the pipe has closed, but not over a read-only file", function()
    local folder = support.folder { ["s.lua"] = 'for i = 1, 1e5 do print(i) end plan "P" {}', ["kept.md"] = "old" }
    assert.equal("", shell("lifetest s.lua --report r.md | head -n 1", folder).err)
    contains(support.read(folder .. "/r.md"), "# P")
    contains(shell("chmod a-w kept.md; lifetest s.lua --report kept.md", folder).err, "Permission denied")
    assert.equal("old", support.read(folder .. "/kept.md"))
  end)

  it("gives the terminal back when it is terminated", function()
    local screen = converse([[sh -c 'lifetest; stty -a']], { "> ", 'os.execute("(sleep 0.5; kill $PPID) &")\n' })
    contains(screen, " icanon", " echo ")
  end)

  it("takes the terminal again after Ctrl-Z and fg, and follows its size", function()
    local resize = 'os.execute("(sleep 0.3; stty cols 20 </dev/tty; echo $((6 * 7))) &")\n'
    local screen = converse("sh -i", {
      "$ ",
      "lifetest\n",
      "> ",
      "\26",
      "$ ",
      "fg\n",
      "> ",
      "x = inverse_w\t",
      "eibull",
      "\21" .. resize,
      "42",
      "y = 1234567890123456789\n",
      "> ",
      "\4",
      "$ ",
      "exit\n",
    })
    -- Readline redraws the line for the new width. In a UTF-8 locale it returns the carriage once more.
    assert.truthy(screen:find("\27%[K\r?> "))
  end)
end)
