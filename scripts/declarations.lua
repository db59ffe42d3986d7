-- Lets a generator load the declarations in stdlib/.
package.path = "stdlib/?.lua;stdlib/?/init.lua"
-- The declarations need no more of the core than this, so nothing has to be built first.
package.loaded["lifetest.core"] = {
  entry = function(wrapped) return wrapped end,
  format = function(x, style, digits) return ("%." .. (digits or 14) .. (style == "r" and "g" or style)):format(x) end,
}
require "lifetest"
