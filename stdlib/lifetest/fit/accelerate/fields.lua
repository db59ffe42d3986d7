local of_fit = require "lifetest.fit.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local stresses = { { "stresses", types.stresses, "A value for each stress." } }

return schema.subject("fit.accelerate", {
  {
    name = "accelerate",
    returns = "acceleration",
    summary = "Relates life to stress: ln(life) = intercept + the sum of coefficient * term. "
      .. "Give one of `levels`, `data` and `life`. "
      .. "If every coefficient is known, `:factor` and `:time_at_use` need none.",
    fields = {
      { "distribution", types.family, "The family to fit to data." },
      {
        "laws",
        types.either(
          types.table("a table of laws, such as { temperature = arrhenius }"),
          types.name_in("life.law", "a name such as peck")
        ),
        "The law of each stress, or `categorical` for a factor with named levels. A coefficient may be a range.",
        required = true,
      },
      { "use", types.stresses, "The stresses in service, or a profile such as a duty cycle.", required = true },
      {
        "levels",
        types.list(types.table("a table of stresses with data or life"), "a list of levels", types.limits.levels),
        "Each has its stresses or a `profile`, and `data` for a joint fit or a `life` that is already fitted.",
      },
      { "data", types.data, "Data read with `stresses`, for a joint fit." },
      { "life", types.life, "The life at use, when every coefficient is known." },
      {
        "terms",
        types.list(types.string, "a list of products", types.limits.terms),
        'Products of two terms, such as "temperature*voltage".',
      },
      {
        "fixed",
        types.table("a table such as { shape = 3 }"),
        "For a joint fit: the shape, or the minimum life at use.",
      },
      {
        "estimate_location",
        types.choice("likelihood", "first_failure"),
        "For a joint fit. One factor then scales both scale and minimum life.",
      },
      {
        "prior",
        schema.field(of_fit.fit, "prior")[2],
        "For a joint fit: as in `fit`, for the life at use. It may also have `activation_energy`, or the name "
          .. "of a stress "
          .. "for its coefficient. A range in a law is such a prior too.",
      },
      schema.field(of_fit.fit, "bounds"),
    },
    example = [[
print(accelerate {
  distribution = weibull, laws = { temperature = arrhenius }, use = { temperature = celsius(50) },
  levels = {
    { temperature = celsius(100), data = life_data { failures = { 2100, 2900, 3400, 4300 }, units = 6 } },
    { temperature = celsius(140), data = life_data { failures = { 410, 520, 640, 700, 880 } } },
  },
})]],
  },
  {
    class = "acceleration",
    noun = "an acceleration model",
    summary = "A life-stress model.",
    plots = {
      "probability",
      "life_stress",
      "residuals",
      "residuals_by_stress",
      "reliability",
      "density",
      "hazard",
      "prior",
      "second_prior",
      "third_prior",
    },
    fields = of_fit.with_shared_fields {
      { "life", "distribution", "At use. It is absent if no life and no data were given." },
      { "use", "table", "As given." },
      { "laws", "table", "The name of each stress's law." },
      { "coefficients", "table", 'By the name of the stress or product, or of a level as in "finish=peened".' },
      { "terms", "table[]", "The same in order: `name`, `coefficient`, and whether it was `known`.", hidden = true },
      { "ranges", "table?", "Of the coefficients that are known only to a range, by the name of the stress." },
      { "level_failures", "integer[]", "Of a joint fit: how many failed at each level.", hidden = true },
      { "intercept", "number?", "Of ln(scale); for the lognormal of mu, and for the normal of ln(mean)." },
      { "activation_energy", "number?", "In eV, if there is one thermal law and it is in no product." },
      { "log_likelihood", "number?", "Of a joint fit." },
      { "parameters", "integer?", "Of a joint fit: how many were estimated." },
      {
        "residuals",
        "table[]?",
        "Of a joint fit, for each row: the standardised `residual`, its `status`, `time`, `count` and `stresses`, the "
          .. "highest of a profile. An "
          .. "interval's is at its upper end, and has a `lower`. Not in the JSON.",
        hidden = true,
      },
      { "aic", "number?", "Of a joint fit." },
      {
        "common_shape",
        "table",
        "The test of one shape for all levels: `statistic`, `degrees`, `p_value`. Empty if there is none.",
      },
      { "lack_of_fit", "table", "The test of the law against a free scale at each level, likewise." },
      { "levels", "table[]", "Each has its stresses and `life`, its own fit." },
      { "factors", "table[]", "For each level: `scale`, and from the levels' minimum lives `location`." },
      {
        "location_coefficients",
        "table?",
        "For levels given as distributions: the coefficients that their minimum lives give.",
      },
      {
        "ratios",
        "table[]",
        "For each other `level` of a categorical `stress`: its life over that of the `baseline`, which is the level at "
          .. "use, as `estimate`, `lower` and `upper`, and the `p_value` of the likelihood-ratio test of equal lives.",
      },
      {
        "better_family",
        "table?",
        "Another `family` that fits clearly better under the same laws, with its `aic` and its `b10` at use.",
      },
      schema.field(of_fit.classes.fit, "prior"),
      { "without_prior", "acceleration?", "As in a fit.", hidden = true },
      { "data", "life_data?", "Of a joint fit." },
    },
  },
  {
    name = "acceleration:life_at",
    summary = "The distribution at the given stresses.",
    returns = "distribution",
    arguments = stresses,
  },
  {
    name = "acceleration:life_under",
    keywords = { "Miner", "mission profile", "duty cycle", "cumulative damage" },
    summary = "The distribution under a profile, by cumulative exposure, which in fatigue is Miner's rule.",
    returns = "distribution",
    arguments = {
      {
        "profile",
        types.stresses,
        "Steps such as `{ duration = 8, load = 2 }`. `load = { 1, 3 }` is a ramp, the last step may have no duration, "
          .. "and `repeats = true` makes a duty cycle.",
      },
    },
  },
  {
    name = "acceleration:time_at_use",
    summary = "The time at use that ages a unit as much as a time under the given stresses or profile. If a "
      .. "coefficient is a range, so is this.",
    returns = "number|number[]",
    arguments = { stresses[1], { "time", types.non_negative, "On test." } },
  },
  {
    name = "acceleration:factor",
    summary = "Life at use over life at the given stresses. If a coefficient is a range, this is the range "
      .. "{ low, high }, which `qualify` takes as its `acceleration_factor`.",
    returns = "number|number[]",
    arguments = stresses,
  },
  {
    name = "acceleration:interval",
    summary = "As `fit:interval`, for a joint fit.",
    returns = "interval",
    fields = of_fit["fit:interval"].fields,
  },
  {
    name = "acceleration:percentiles",
    summary = "As `fit:percentiles`, for a joint fit.",
    returns = "percentiles",
    fields = of_fit["fit:percentiles"].fields,
  },
  {
    name = "acceleration:strength_at",
    returns = "distribution",
    arguments = { { "time", types.positive, "How long a unit must last." } },
    summary = "For one inverse power law: the distribution of the stress that a unit survives for that time.",
  },
})
