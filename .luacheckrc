std = "lua54"
exclude_files = { "build/" }

-- The program has the language's names in scope. They are the words that the module's list of subjects adds.
local language = {}
for names in assert(io.open("stdlib/lifetest/init.lua")):read("*a"):gmatch('\nadd%(%s*"[^"]*",%s*"([^"]*)"') do
  for name in names:gmatch("%S+") do
    language[#language + 1] = name
  end
end

files["examples/"] = { read_globals = language }
files["examples/hosts/"] = { read_globals = { "rig_speed" } }
files["tests/"] = { std = "+busted" }
files["tests/bench/"] = { read_globals = language }
files["tests/support/awkward_plots.lua"] = { read_globals = language }
files["tests/release/"] = { read_globals = language }
files["tests/release/*/examples/hosts/"] = { read_globals = { "rig_speed" } }
