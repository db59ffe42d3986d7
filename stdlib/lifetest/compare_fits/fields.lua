local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local data = { "data", types.data, "The life data.", required = true }

return schema.subject("compare_fits", {
  {
    name = "compare_fits",
    summary = "Fits each family and ranks them by AICc.",
    returns = "fit_comparison",
    fields = {
      data,
      { "distributions", types.list(types.family, "a list of families", 7), "The families; by default all." },
    },
    example = "print(compare_fits { data = life_data { failures = { 120, 190, 260, 305, 420, 480, 655 } } })",
  },
  {
    class = "fit_comparison",
    noun = "a comparison of fits",
    summary = "The rows are also the result's own list.",
    plots = { "probability" },
    fields = {
      {
        "rows",
        "table[]",
        "Best first: `family`, `life`, `fit`, `log_likelihood`, `aic`, `aicc`, "
          .. "`bic` and `anderson_darling` (none with intervals).",
      },
      { "best", "fit", "The first row's fit." },
    },
  },
})
