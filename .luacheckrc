std = "lua54"
exclude_files = { "build/" }

-- The program has the language's names in scope.
local language = {}
for name in pairs(dofile("stdlib/lifetest/names.lua").home) do
  language[#language + 1] = name
end

files["examples/"] = { read_globals = language }
files["examples/hosts/"] = { read_globals = { "rig_speed" } }
files["tests/"] = { std = "+busted" }
files["tests/bench/"] = { read_globals = language }
files["tests/release/"] = { read_globals = language }
files["tests/release/*/examples/hosts/"] = { read_globals = { "rig_speed" } }
