-- The module: the list of subjects. Each is loaded when one of its names is first used.
local core = require "lifetest.core"
local lazy = require "lifetest.base.lazy"
local subjects = require "lifetest.base.subjects"

subjects.renderer = lazy.module "lifetest.render"

local add = subjects.chapter "Plans"
add("plan", "plan plans param set_param")
add "help"
add("render", "overlay")

add = subjects.chapter "Distributions"
add("distribution", "weibull inverse_weibull loglogistic gamma lognormal exponential normal")
add("compound", "series mixture limited")

add = subjects.chapter "Life data"
add("data", "life_data")
add("read", "read_data read_profile")

add = subjects.chapter "Fitting"
add "fit"
add "compare_fits"
add "kaplan_meier"
add "mtbf"

add = subjects.chapter "Data from the field"
add "fit_modes"
add "compare_groups"
add "forecast"

add = subjects.chapter "Acceleration"
add("temperature", "kelvin celsius fahrenheit")
add("law", "arrhenius eyring inverse_power coffin_manson log_linear")
add "accelerate"
add "accelerated_plan"

add = subjects.chapter "Sequential tests"
add "any_of"
add "sequential"
add "prst"
add "versus"

add = subjects.chapter "Running a test"
add "test_run"

add = subjects.chapter "Planning"
add "qualify"
add "optimal_size"
add "demonstration"
add "precision_size"
add "compare_plans"

add = subjects.chapter "Process analysis"
add "capability"
add "control_chart"
add "weibull_from_stress"
add "stress_strength"
add "robust_design"

local function load_name(lifetest, name)
  local entry = subjects.entry(name)
  if entry then lifetest[name] = entry end
  return entry
end

local function all_names(lifetest)
  for name in pairs(subjects.home) do
    local _ = lifetest[name]
  end
  return next, lifetest, nil
end

return setmetatable({ version = core.version }, { __index = load_name, __pairs = all_names })
