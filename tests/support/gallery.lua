-- Writes one HTML page with every plot of every result that some scripts compute. A page of the manual stands for its
-- blocks of Lua. Run it with the program: lifetest gallery.lua PAGE.html FILE...
local lifetest = require "lifetest"

local figures, drawn, results = {}, {}, {}

local function class_of(value)
  local class = type(value) == "table" and getmetatable(value)
  return class and class.class_name
end

local function keep(value, ...)
  results[#results + 1] = class_of(value) and value or nil
  return value, ...
end

local function add(source, plot)
  local drawing = plot:svg()
  if drawn[drawing] then return end
  drawn[drawing] = true
  figures[#figures + 1] = ("<figure><figcaption>%s</figcaption>%s</figure>"):format(source, drawing)
end

-- A result may refuse a kind of plot with a message of ours. Any other error is a fault.
local function add_plots_of(source, value)
  if class_of(value) == "plot" then return add(source, value) end
  for _, kind in ipairs(class_of(value) ~= "plan" and getmetatable(value).declaration.plots or {}) do
    local exists, plot = pcall(value.plot, value, kind)
    if exists then
      add(("%s: %s %s"):format(source, class_of(value), kind), plot)
    else
      assert(plot:find(": plot: ", 1, true), plot)
    end
  end
end

-- A script's globals, in which each function that takes a table keeps its result. A function that the script passes
-- as a value, as in distribution = weibull, must stay as it is.
local function watching_globals(code)
  local globals = setmetatable({ print = keep }, { __index = _G })
  for name in code:gmatch("([%l_]+) {") do
    if lifetest[name] and not code:find("%f[%w_]" .. name .. " *[,}\n]") then
      globals[name] = function(fields) return keep(lifetest[name](fields)) end
    end
  end
  return globals
end

local function add_script(source, code, chunk_name)
  local plans_before, figures_before = #lifetest.plans(), #figures
  results = {}
  assert(load(code, chunk_name, "t", watching_globals(code)))()
  local declared = lifetest.plans()
  for i = plans_before + 1, #declared do
    local outcomes = declared[i]:run()
    for _, step in ipairs(declared[i].steps) do
      keep(outcomes[step.name])
    end
  end
  -- Lives and data that only go into an analysis are drawn only if the script has no other plot.
  for _, value in ipairs(results) do
    if class_of(value) ~= "life_data" and class_of(value) ~= "distribution" then add_plots_of(source, value) end
  end
  if #figures == figures_before and results[1] then add_plots_of(source, results[#results]) end
end

for i = 2, #arg do
  local file <close> = assert(io.open(arg[i]))
  local text, name = file:read("a"), arg[i]:match("[^/]*$")
  if name:find("%.md$") then
    for code in text:gmatch("\n```lua\n(.-)\n```") do
      add_script(name, code, "=" .. name)
    end
  else
    add_script(name, text, "@" .. arg[i])
  end
end

local page <close> = assert(io.open(arg[1], "w"))
page:write('<!DOCTYPE html><meta charset="utf-8"><style>figure { display: inline-block; margin: 4px; ')
page:write("vertical-align: top } figcaption { color: #a00 }</style><body>\n", table.concat(figures, "\n"))
