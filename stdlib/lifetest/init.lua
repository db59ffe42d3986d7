-- The module: the list of subjects. Each is loaded when one of its names is first used.
local core = require "lifetest.core"
local lazy = require "lifetest.base.lazy"
local subjects = require "lifetest.base.subjects"

subjects.renderer = lazy.module "lifetest.render"

local add = subjects.chapter "Plans"
add("plan", "plan plans param set_param")
add("render.help", "help")
add("render", "overlay")
add("host.error_code", "error_code")

add = subjects.chapter "Distributions"
add("life.distribution", "weibull inverse_weibull loglogistic gamma lognormal exponential normal")
add("life.compound", "series mixture limited")

add = subjects.chapter "Life data"
add("data", "life_data")
add("read", "read_data examine_data read_profile")

add = subjects.chapter "Fitting"
add("fit", "fit")
add("fit.compare_fits", "compare_fits")
add("fit.kaplan_meier", "kaplan_meier")
add("fit.mtbf", "mtbf")
add("fit.assess", "assess")

add = subjects.chapter "Data from the field"
add("fit.fit_modes", "fit_modes")
add("fit.compare_groups", "compare_groups")
add("fit.forecast", "forecast")

add = subjects.chapter "Repairable systems"
add("data.repairs", "repairs")
add("read.repairs", "read_repairs examine_repairs")
add("fit.mcf", "mcf")
add("fit.power_law", "power_law")
add("design.growth_plan", "growth_plan")
add("design.replacement", "replacement")
add("design.spares", "spares")

add = subjects.chapter "Acceleration"
add("life.temperature", "kelvin celsius fahrenheit")
add(
  "life.law",
  "arrhenius eyring inverse_power coffin_manson basquin log_linear peck black norris_landzberg categorical"
)
add("fit.accelerate", "accelerate")
add("fit.fit_rate", "fit_rate")
add("design.accelerated_plan", "accelerated_plan")

add = subjects.chapter "Degradation"
add("data.measurements", "measurements")
add("read.measurements", "read_measurements")
add("fit.degradation", "degradation")
add("design.degradation_plan", "degradation_plan")

add = subjects.chapter "Sequential tests"
add("design.any_of", "any_of")
add("design.sequential", "sequential")
add("design.prst", "prst")
add("design.versus", "versus")

add = subjects.chapter "Running a test"
add("run.protocol", "protocol")
add("run.assurance", "assurance")
add("run", "test_run")

add = subjects.chapter "Planning"
add("design.qualify", "qualify")
add("design.optimal_size", "optimal_size")
add("design.demonstration", "demonstration")
add("design.precision_size", "precision_size")
add("design.compare_plans", "compare_plans")
add("design.scorecard", "")

add = subjects.chapter "Process analysis"
add("process.capability", "capability")
add("process.control_chart", "control_chart")
add("process.weibull_from_stress", "weibull_from_stress")
add("process.stress_strength", "stress_strength")
add("process.robust_design", "robust_design")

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
