-- Lets a script tell the kinds of error apart without reading their messages.
local errors = require "lifetest.base.errors"

return { error_code = errors.code_of }
