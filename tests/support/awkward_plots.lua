-- Plots that are hard to label: long names, many of them, wide numbers, and bounds from almost no data.
local LONG = "Supplier Müller & Söhne GmbH, Werk Wolfsburg, second lot of March"

local rows = {}
for group = 1, 7 do
  for i = 1, 5 do
    rows[#rows + 1] = { 1e5 * (group + 3) * i ^ 0.4, group = group <= 2 and LONG:rep(group, " ") or "W" .. group }
  end
end
compare_groups { distribution = weibull, data = life_data { failures = rows } }

fit { distribution = weibull, data = life_data { failures = { 410, 980 }, suspensions = { { 1000, count = 40 } } } }
fit { distribution = normal, data = life_data { failures = { 1234500, 1234720, 1234810, 1235090, 1235300 } } }
print(weibull { shape = 3, scale = 4e6 }:plot { kind = "reliability", time_unit = LONG:rep(2, " ") })
overlay {
  weibull { shape = 0.1, scale = 1e-3 },
  exponential { mean = 1e6 },
  kind = "probability",
  title = LONG:rep(2, " "),
}

local runs = {}
for i = 0, 15 do
  runs[i + 1] = {
    material = ({ "polytetrafluoroethylene", "polyamide", "stainless steel", "glass-filled PEEK" })[i % 4 + 1],
    speed = 1200.5 * (i // 4 + 1),
    finish = i % 3 == 0 and "electropolished" or "as machined",
    lives = { 10 + i, 14 + 2 * i, 30 - i },
  }
end
robust_design { data = runs }
