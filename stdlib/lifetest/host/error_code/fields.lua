local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("host.error_code", {
  {
    name = "error_code",
    returns = "string?",
    summary = 'The kind of an error that `pcall` has caught, such as "invalid_input" or "no_estimate". A code stays '
      .. "the same when the message is reworded. It is nil unless the error is one of the library's latest 100.",
    arguments = {
      { "message", types.new("what pcall gave", "any", function() return true end), "The error, as it was caught." },
    },
    example = "local _, message = pcall(weibull, { shape = -1, scale = 100 })\nprint(error_code(message))",
  },
})
