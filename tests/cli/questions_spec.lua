-- The program asks about a doubtful file at a terminal. The expected counts are those of the files' rows.
local support = require "support"
local contains, quote = support.contains, support.quote

local FILES = {
  ["codes.csv"] = "time,censor,Depth\n10,0,300\n20,0,500\n25,0,400\n30,1,200\n",
  ["dates.csv"] = "Installed,Failed on\n2020-01-01,2020-01-11\n2020-01-01,2020-01-21\n2020-01-01,\n",
}

-- The dialogue alternates what to wait for and what to type.
local function on_terminal(arguments, dialogue)
  for i, part in ipairs(dialogue) do
    dialogue[i] = quote(part)
  end
  local driver = quote(support.build .. "/tests/c/drive_terminal")
  local command = "TERM=xterm INPUTRC=/dev/null %s lifetest %s -- %s"
  return support.shell(command:format(driver, arguments, table.concat(dialogue, " ")), support.folder(FILES)).out
end

describe("a doubtful file on a terminal", function()
  it("is settled by numbered choices, whose flags then give the same plan", function()
    local shown = on_terminal("--plan codes.csv", { "to stop: ", "7\n", "to stop: ", "1\n", "one unit", "2\n" })
    local flags = "--set count=false --set failed=0 --set ignore=Depth"
    contains(shown, '1. "0" means failure: 3 failures, 1 survivor', flags)
    contains(shown:gsub("\r", ""), support.succeeds("lifetest --plan codes.csv " .. flags, support.folder(FILES)))
  end)

  it("asks for a value until it can be used", function()
    local shown = on_terminal("dates.csv", { "to stop: ", "1\n", "31: ", "soon\n", "31: ", "2020-02-01\n" })
    contains(shown, "must be a date", "--set as_of=2020-02-01", "3 units")
  end)

  it(
    "is not read if the user stops",
    function() contains(on_terminal("codes.csv", { "stop: ", "q\n" }), "not read") end
  )
end)
