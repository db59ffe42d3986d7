local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local data = { "data", types.data, "The life data." }

return schema.subject("fit.compare_fits", {
  {
    name = "compare_fits",
    summary = "Fits each family and ranks them by AICc.",
    returns = "fit_comparison",
    fields = {
      data,
      { "distributions", types.list(types.family, "a list of families", 7), "The families; by default all." },
      {
        "by",
        types.choice("mode", "group"),
        "Gives each of those its own life. The rows then have no `life` or `fit`.",
      },
      {
        "laws",
        types.either(types.table("a table of laws"), types.name_in("life.law", "a name such as peck")),
        "With `use`, ranks acceleration models. As in `accelerate`, and so are the next three.",
      },
      { "use", types.stresses, "The stresses in service." },
      { "levels", types.table("a list of levels"), "In place of `data`." },
      { "terms", types.table("a list of products"), "Products of two terms." },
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
      { "left_out", "string[]", "The families that have no fit." },
      { "by", "string?", "As given." },
      { "best", "fit?", "The first row's fit, or acceleration model." },
      {
        "alternatives",
        "table[]?",
        "With `laws`: each `family` and set of `laws` within 4 of the best `aicc`, with its `life`, `b10` and "
          .. "`median` at use.",
      },
    },
  },
})
