-- The repairs of 24 compressors, with two designs of valve. The data are simulated.
local data = read_repairs("compressors.csv")

-- Is the new design better? This comparison assumes no model.
plan "Both designs" { time_unit = "hours", repairs = data, mcf = {} }

-- Do the compressors with the new valve wear out, and how many repairs will they need?
plan "The new design" {
  time_unit = "hours",
  repairs = data:group("new"),
  power_law = { horizon = param("horizon", 4000) },
}
