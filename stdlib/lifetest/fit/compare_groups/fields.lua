local of_accelerate = require "lifetest.fit.accelerate.fields"
local of_fit = require "lifetest.fit.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local NAME = types.either(types.string, types.number)
local interval_fields = of_fit["fit:interval"]

local function of_laws(name, help) return { name, schema.field(of_accelerate.accelerate, name)[2], help } end

return schema.subject("fit.compare_groups", {
  {
    name = "compare_groups",
    returns = "group_comparison",
    summary = "Whether two or more groups differ in life, and by how much.",
    fields = {
      { "distribution", types.family, "The family to fit.", required = true },
      { "data", types.data, "Life data in which every row has a `group`." },
      { "fixed", types.table("a table such as { shape = 3 }"), "A shape to hold for every group." },
      of_laws("laws", "With `use`, the groups are compared under one acceleration model."),
      of_laws("use", "The stresses in service."),
      of_laws("levels", "As in `accelerate`, in place of `data`."),
      of_laws("terms", "As in `accelerate`."),
      { "confidence", types.probability, "Of the ratios.", default = 0.95 },
      schema.field(of_fit.fit, "bounds"),
    },
    example = [[
print(compare_groups { distribution = weibull, data = life_data { failures = {
  { 90, group = "old" }, { 190, group = "old" }, { 241, group = "old" }, { 349, group = "old" },
  { 260, group = "new" }, { 410, group = "new" }, { 575, group = "new" }, { 630, group = "new" } } } })]],
  },
  {
    class = "group_comparison",
    noun = "a comparison of groups",
    summary = "Each test has a `statistic`, `degrees` and a `p_value`, or is empty if the data allow none.",
    plots = { "probability" },
    fields = {
      { "groups", "table", "Each group's own fit or acceleration model, by name." },
      { "common_shape", "table", "The likelihood-ratio test of one shape for all, and with laws of one law too." },
      { "same_scale", "table", "The test of one scale for all the groups, given a common shape." },
      { "log_rank", "table", "The test of one life for all, without a distribution. There is none with laws." },
      { "use", "table?", "As given." },
      {
        "ratios",
        "table[]",
        "Calibrated intervals of each other group's life over that of the `baseline`, each with its `group`.",
      },
      { "baseline", "string", "The first group that has a failure." },
      { "confidence", "number", "As given." },
      { "data", "life_data", "As given." },
    },
  },
  {
    name = "group_comparison:ratio",
    returns = "interval",
    summary = "The life of one group over that of another, with the shape common.",
    arguments = { { "a", NAME, "A group." }, { "b", NAME, "Another." } },
    fields = {
      { "confidence", types.probability, "By default the comparison's." },
      schema.field(interval_fields, "side"),
      schema.field(interval_fields, "method"),
    },
  },
})
