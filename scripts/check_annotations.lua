-- Checks LuaCATS annotations: check_annotations.lua STUBS FILE...
-- It fails on an unknown type, on a bare `table`, and on a parameter that the function below does not have.
local known, faults = {}, 0
for name in ("nil any boolean string number integer function userdata thread true false fun table"):gmatch("%l+") do
  known[name] = true
end

local function fault(place, template, ...)
  faults = faults + 1
  io.stderr:write(place, ": ", template:format(...), "\n")
end

-- The type at the start of `text`. A space ends it, unless that is inside brackets or follows a colon or a comma.
local function leading_type(text)
  local depth = 0
  for at, character in text:gmatch("()(.)") do
    depth = depth + (character:find("[({<[]") and 1 or character:find("[)}>%]]") and -1 or 0)
    if character == " " and depth == 0 and not text:sub(at - 1, at - 1):find("[:,]") then return text:sub(1, at - 1) end
  end
  return text
end

local function check_type(place, text, generics)
  local names = leading_type(text):gsub('"[^"]*"', ""):gsub("[%w_.]+%??:", "")
  for name, following in names:gmatch("([%a_][%w_.]*)(<?)") do
    if not (known[name] or generics[name]) then fault(place, "the type %s is not declared", name) end
    if name == "table" and following == "" then fault(place, "name a class, or the table's keys and values") end
  end
end

local function check_parameters(place, annotated, code)
  local declared = " " .. (code:match("function[^(]*%(([^)]*)") or ""):gsub(",", " ") .. " "
  for _, name in ipairs(annotated) do
    if not declared:find(" " .. name .. " ", 1, true) then fault(place, "the function has no parameter %s", name) end
  end
end

local function check_file(path)
  local number, generics, annotated = 0, {}, {}
  for line in io.lines(path) do
    number = number + 1
    local place, tag, rest = path .. ":" .. number, line:match("%-%-%-@(%l+) (.*)")
    if tag == "generic" then
      for name in rest:gmatch("%u+") do
        generics[name] = true
      end
    elseif tag == "param" or tag == "field" or tag == "alias" then
      annotated[#annotated + 1] = tag == "param" and rest:match("^[%w_.]+") or nil
      check_type(place, rest:match("^%S+ (.*)") or "missing", generics)
    elseif tag == "return" or tag == "type" or tag == "class" then
      check_type(place, tag == "class" and (rest:match("^%S+: (.*)") or "") or rest, generics)
    elseif not line:find("^ *%-%-") then
      check_parameters(place, annotated, line)
      generics, annotated = {}, {}
    end
  end
end

for _, path in ipairs(arg) do
  for line in io.lines(path) do
    local name = line:gsub("%(exact%) ", ""):match("^%-%-%-@class ([%w_.]+)") or line:match("^%-%-%-@alias ([%w_.]+)")
    known[name or "nil"] = true
  end
end
for i = 2, #arg do
  check_file(arg[i])
end

os.exit(faults == 0)
