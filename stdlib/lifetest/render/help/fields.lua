local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("render.help", {
  {
    name = "help",
    returns = "string?",
    example = 'help("weibull")',
    summary = "Describes a function, method or result. The program prints the text; the module returns it.",
    arguments = {
      {
        "name",
        types.new("a name, or the thing itself", "any", function() return true end),
        "Without one, all names are listed.",
      },
    },
  },
})
