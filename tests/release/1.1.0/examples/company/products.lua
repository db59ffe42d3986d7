-- Two products under one template.
--   lifetest examples/company/products.lua --set consumer_risk=0.05
local acceptance = require "acceptance"

acceptance:with {
  name = "Door hinge",
  distribution = weibull { shape = 3.1, scale = 80000 },
  observations = { 91200, 68400, 77500, 102300 },
}

acceptance:with {
  name = "Latch spring",
  distribution = weibull { shape = 2.2, scale = 250000 },
  observations = { 121000, 96000, 143500 },
}
