-- What is run of each release: by the guard against today's build, and by record.lua against the release's own.
local support = require "support"
local quote = support.quote

local cases = {}

local function capturing(script)
  return ("lifetest %s/tests/release/capture.lua %s"):format(quote(support.root), quote(script))
end

--- A list of { name, run }, where run() gives JSON.
function cases.of(release)
  local home, list = "tests/release/" .. release, {}
  local function add(name, command, script)
    local function run()
      local folder =
        support.folder { ["run.csv"] = support.read("tests/fixtures/log_format_1.csv"), ["block.lua"] = script }
      support.succeeds(("cp -r %s/. %s"):format(quote(home), quote(folder)))
      return support.succeeds(command, folder)
    end
    list[#list + 1] = { name = name, run = run }
  end
  local scripts = "cd %s && find . -name '*.lua' ! -path '*/hosts/*' ! -name acceptance.lua | cut -c3- | sort"
  for _, script in ipairs(support.lines_of(scripts:format(quote(home)))) do
    add(script, capturing(script))
  end
  for heading, section in support.read(home .. "/reference.md"):gsub("\n### ", "\0"):gmatch("\0`?([%w_:]+)([^\0]*)") do
    local code = section:match("\n```lua\n(.-)\n```")
    if code then add("the reference's code for " .. heading, capturing("block.lua"), code) end
  end
  local build = quote(support.build)
  add("host.c", ("cc -Wall -Werror host.c -L%s -llifetest -o host && LD_LIBRARY_PATH=%s ./host"):format(build, build))
  return list
end

return cases
