local common = require "lifetest.life.distribution.log_moment_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("process.robust_design", {
  {
    name = "robust_design",
    returns = "robust_design",
    summary = "The Taguchi analysis of log lives: their mean and deviation by factor level, and the best setting.",
    fields = {
      {
        "data",
        types.either(
          types.data,
          types.list(types.table("a run, with its factors and lives"), "a list of runs", types.limits.levels)
        ),
        'Complete lives read with the factors as `stresses`, or runs such as `{ alloy = "A", passes = 35, '
          .. "lives = { 31, 35 } }`.",
        required = true,
      },
      { "factors", types.list(types.string, "a list of names", 32), "The factors. By default all." },
      {
        "goal",
        types.choice("spread", "life"),
        "Choose the levels with the least deviation, or with the longest B10 life.",
        default = "spread",
      },
    },
    example = [[
print(robust_design { data = {
  { alloy = "A", passes = 20, lives = { 31, 35, 38 } }, { alloy = "A", passes = 35, lives = { 36, 37, 39 } },
  { alloy = "B", passes = 20, lives = { 22, 30, 41 } }, { alloy = "B", passes = 35, lives = { 28, 33, 37 } },
} })]],
  },
  {
    class = "robust_design",
    noun = "a robust design",
    summary = "Effects add in the log mean and multiply in the deviation.",
    plots = { "deviation", "mean" },
    fields = {
      {
        "effects",
        "table",
        "For each factor, rows of `level`, `runs`, `log_mean`, `log_sd` and `log_variance`, averaged over the runs "
          .. "at that level.",
      },
      { "factors", "string[]", "Their names, in order.", hidden = true },
      { "setting", "table", "The best level of each factor." },
      common.log_mean,
      common.log_sd,
      { "life", "distribution", "The Weibull predicted there by the paper's median ranks, whose shape is too low." },
      {
        "unbiased",
        "table",
        "The `life` and `log_sd` there, from the runs' variances and the distribution's own moments.",
      },
    },
  },
})
