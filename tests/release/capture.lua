-- Runs a script, and writes as one JSON list all that it printed and the results of its plans: capture.lua SCRIPT
local captured, describe = {}, help

local function as_json(value)
  if type(value) == "table" then return value:json() end
  if type(value) == "number" then return value - value == 0 and ("%.17g"):format(value) or '"' .. value .. '"' end
  if type(value) == "string" then return '"' .. value:gsub('[%c"\\]', " ") .. '"' end
  return tostring(value == true)
end

function _G.print(...)
  for _, value in ipairs { ... } do
    captured[#captured + 1] = as_json(value)
  end
end

-- Help is text for people, so it need only exist.
function _G.help(topic)
  local count = #captured
  describe(topic)
  captured[count + 1] = tostring(#captured > count)
end

dofile((...))
for _, declared in ipairs(plans()) do
  captured[#captured + 1] = declared:report("json")
end
io.write("[", table.concat(captured, ",\n"), "]\n")
os.exit(true)
