-- What the page's forms call fields, functions and choices. Any name that is not here is shown with spaces in place of
-- its underscores, so a new field needs no entry.
local format = require "lifetest.base.format"

local LABELS = {
  accelerate = "Accelerated life test",
  accelerated_plan = "Choose the stress levels of a test",
  analysis = "The file holds",
  as_of = "Date of the data",
  assess = "Judge a fit against a requirement",
  assurance = "Chance that a product passes a test",
  capability = "Process capability",
  compare_fits = "Rank the distributions",
  compare_plans = "Compare tests of two known lives",
  components = "Number of subpopulations",
  demonstration = "Demonstration test",
  design_mtbf = "MTBF of a good product",
  fit = "Fit a distribution",
  fit_modes = "Fit each failure mode",
  fit_rate = "FIT rate",
  fixed = "Known parameters",
  forecast = "Forecast failures",
  h0 = "Life of a good product",
  h1 = "Life of a bad product",
  inverse_weibull = "Inverse Weibull",
  key = "Name",
  kaplan_meier = "Kaplan-Meier",
  limited = "Only a share can fail",
  max_units = "Most units",
  mcf = "Mean cumulative repairs",
  mtbf = "MTBF",
  optimal_size = "Cheapest number of units",
  precision_size = "Units for a given precision",
  producer_risk = "Producer's risk",
  consumer_risk = "Consumer's risk",
  prst = "Sequential test of an MTBF (PRST)",
  rank_x = "Least squares (X on Y)",
  rank_y = "Least squares (Y on X)",
  reliability_at = "Reliability at",
  required_mtbf = "Required MTBF",
  sd = "Standard deviation",
  sequential = "Sequential test",
  side = "Side of the bounds",
  stress_strength = "Stress against strength",
  use = "Stress in service",
  versus = "New lot beside the old one",
  weibull_from_stress = "Weibull life from stresses",
}

---@param name string
---@return string
return function(name) return LABELS[name] or format.capital((name:gsub("_", " "))) end
