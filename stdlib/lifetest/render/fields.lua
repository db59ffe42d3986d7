local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local format = { "format", types.choice("text", "markdown", "html", "json", "csv"), 'By default "text".' }

return schema.subject("render", {
  {
    class = "result",
    noun = "a result",
    summary = "What every result has.",
    fields = {
      { "warnings", "string[]", "What a careful reader should know." },
      { "warning_codes", "string[]", "The code of each warning. A code stays the same when its text is reworded." },
    },
  },
  {
    name = "result:json",
    summary = 'Its fields as JSON, at full precision, with infinities as "inf" and "-inf".',
    returns = "string",
    arguments = {},
  },
  {
    name = "result:report",
    summary = "Its tables as a document. `tostring` gives the text form.",
    returns = "string",
    arguments = { format },
  },
  {
    name = "result:plot",
    summary = "One of its plots. A string stands for `kind`.",
    returns = "plot",
    fields = {
      { "kind", types.string, "Which plot; by default the first that its class lists." },
      { "time_unit", types.string, "For the axes." },
      { "stress", types.string, "For a plot against a stress: which one. By default the first." },
    },
  },
  {
    name = "overlay",
    summary = "Draws several results or plots, listed without a name, on one pair of axes.",
    returns = "plot",
    fields = {
      { "kind", types.string, "Which plot; by default the first that all of them have." },
      { "names", types.list(types.string, "a list of names"), "For the legend." },
      { "title", types.string, "By default that of the first." },
      { "time_unit", types.string, "For the axes." },
    },
    example = 'print(overlay { weibull { shape = 2, scale = 90 }, exponential { mean = 80 }, names = { "A", "B" } })',
  },
  {
    class = "plot",
    noun = "a plot",
    summary = "One description, drawn as SVG or, by `tostring`, as text.",
    fields = {
      { "title", "string", "Its title." },
      { "x", "table", "The axis: `label`, `scale`." },
      { "y", "table", "The upright axis: `label`, `scale`." },
      { "notes", "string[]?", "The lines of a box in its corner." },
      { "series", "table[]", "Each has a `kind`, a `name`, and lists `x` and `y`." },
    },
  },
  { name = "plot:svg", summary = "The plot as an SVG document.", returns = "string", arguments = {} },
  {
    name = "plot:text",
    summary = "The plot as text.",
    returns = "string",
    fields = {
      { "width", types.whole(40, 400), "In characters.", default = 78 },
      { "height", types.whole(8, 200), "Of the plot area, in lines.", default = 18 },
    },
  },
  {
    name = "plot:save",
    summary = "Writes the SVG, replacing the file atomically. It refuses the ending of another format, such as .png.",
    arguments = { { "path", types.string, "Relative to the script." } },
  },
})
