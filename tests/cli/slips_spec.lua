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
      ['plan "P" {\n  part = "A",\n  fitting = { limited = true },\n'] = { "line 1: plan", "Add a }" },
      ['plan "P" {\n  fitting = {\n    limited = true,\n  part = "A",\n}'] = { "line 2: fitting", "never closed" },
      ["weibull {\n  shape = 2, # as the supplier's sheet says\n  scale = 3,\n}"] = { "line 2", "two hyphens" },
      ["weibull {\n  # steep\n  shape = 2, scale = 3,\n}"] = { "line 2", "two hyphens" },
      ["weibull {\n  shape = 2, scale = 3, #hours\n}"] = { "line 2", "two hyphens" },
      ["weibull {\n  shape = 2, // steep\n  scale = 3,\n}"] = { "line 2", "two hyphens" },
      ["x = 1\nd = read_data(lives.csv)"] = { "line 2", 'write "lives.csv"' },
      ["d = read_data(lot 3.xlsx)"] = { 'write "lot 3.xlsx"' },
      ["d = read_data(C:\\tests\\lives.csv)"] = { 'write "C:/tests/lives.csv"' },
      ['d = read_data("C:\\data\\lives.csv")'] = { "write / for each" },
      ['plan "P" {\n  test_run = { log_file = logs/run.csv },\n}'] = { "line 2", 'write "logs/run.csv"' },
      ['fit { distribution = weibull, data = "a.csv" }'] = { 'write read_data("a.csv")' },
      ["Weibull { shape = 2, scale = 3 }"] = { "did you mean 'weibull'" },
    } do
      contains(run(code).err, table.unpack(parts))
    end
  end)

  it("names the line of the field that is wrong", function()
    for code, start in pairs {
      ["weibull {\n  scale = 3,\n  shape = -2,\n}"] = "s.lua:3: weibull: shape",
      ["life_data {\n  failures = { 1,\n    { 2,\n      count = -1 } },\n}"] = "s.lua:4: life_data: failures[2].count",
      ['plan "P" {\n  fitting = { seed = 1 },\n  requirement = {\n    seed = "x",\n  },\n}'] = "s.lua:4: plan",
      ["local t = {\n  shap = 2,\n}\nweibull(t)"] = "s.lua:2: weibull: unknown field",
      ["weibull {\n  scale = 3,\n}"] = "s.lua:1: weibull: the field 'shape' is missing",
    } do
      contains(run(code).err, "lifetest: " .. start)
    end
  end)

  it("warns of a field that one table gives twice, but not of one that is changed later", function()
    local twice = run("w = weibull { shape = 2,\n scale = 3,\n shape = 4 }\nprint(w.shape, w.warning_codes[1])")
    contains(twice.err, "the field shape is given twice, on lines 1 and 3")
    assert.equal("4\trepeated_field\n", twice.out)
    contains(run('plan "P" { costs = { unit = 1, unit = 2 } }').err, "unit is given twice")
    local later = "local t = { shape = 2, scale = 3 } t.shape = 4 g = { mean = 1 } g.mean = 2 weibull(t) exponential(g)"
    assert.equal("", run(later).err)
  end)

  it("explains a nil at the prompt that comes from a missing field", function()
    local function answer(entry)
      local start = "f = fit { distribution = weibull, data = life_data { failures = { 1, 2, 4 } } } life = f.life"
      return shell(("printf '%%s\\n' '%s' '%s' | lifetest"):format(start, entry)).err
    end
    contains(answer "f.shape", "Write .life.shape in place of .shape")
    contains(answer "print(2 * life.beta)", "Write .shape in place of .beta")
    contains(answer "life.medain", "did you mean 'median'")
    assert.equal("", answer "print(life.mu or life.shape, f.life.scale)")
  end)

  it("gives a script the codes of the errors that it catches", function()
    local code = "local _, bad = pcall(weibull, {})\nlocal _, unsaved = pcall(function() "
      .. 'exponential { mean = 1 }:plot():save "no/p.svg" end)\n'
      .. 'print(error_code(bad), error_code(unsaved), error_code "x")'
    assert.equal("invalid_input\twrite_failed\tnil\n", run(code).out)
  end)

  it("refuses to save a plot under the name of another format", function()
    local folder = support.folder()
    contains(shell([[lifetest -e 'exponential { mean = 1 }:plot():save "x.PNG"']], folder).err, '"x.svg"', "as a PNG")
    assert.equal("", shell("ls", folder).out)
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
