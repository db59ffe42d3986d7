-- The language's functions, by the module that holds each.
local names = {
  home = {}, ---@type table<string, string>
  of = {}, ---@type table<function, string> the name of each function handed out, so that `weibull` can be a value
  subjects = { "plan", "distribution", "data", "fit", "accelerate", "sequential", "planning", "process" },
}

for home, list in pairs {
  ["distribution"] = "weibull inverse_weibull loglogistic gamma lognormal exponential normal",
  ["data"] = "life_data",
  ["read"] = "read_data",
  ["fit"] = "fit",
  ["fit.compare"] = "compare_fits",
  ["fit.kaplan_meier"] = "kaplan_meier",
  ["accelerate"] = "accelerate",
  ["accelerate.laws"] = "arrhenius eyring inverse_power coffin_manson log_linear",
  ["accelerate.temperature"] = "kelvin celsius fahrenheit",
  ["sequential"] = "sequential",
  ["sequential.prst"] = "prst",
  ["planning.optimal_size"] = "optimal_size",
  ["planning.demonstration"] = "demonstration",
  ["planning.precision"] = "precision_size",
  ["planning.accelerated"] = "accelerated_plan",
  ["planning.compare"] = "compare_plans",
  ["process.capability"] = "capability",
  ["process.control_chart"] = "control_chart",
  ["process.stress"] = "weibull_from_stress stress_strength",
  ["process.robust"] = "robust_design",
  ["plan"] = "plan plans",
  ["plan.parameters"] = "param set_param",
  ["help"] = "help",
} do
  for name in list:gmatch("[^ ]+") do
    names.home[name] = home
  end
end

return names
