-- Records what a release gives, from a build of that very release. From the project's root:
--   LIFETEST_BUILD=ITS_BUILD lua5.4 tests/release/record.lua VERSION
package.path = "tests/?.lua;tests/?/init.lua;" .. package.path
require "support.paths"
local support = require "support"

local release, members = assert(arg[1], "usage: record.lua VERSION"), {}
for i, case in ipairs(require("release.cases").of(release)) do
  members[i] = ('"%s": %s'):format(case.name, case.run():gsub('": ', '":'):gsub(', "', ',"'):gsub("\n$", ""))
end
support.write(("tests/release/%s/results.json"):format(release), "{" .. table.concat(members, ",\n") .. "}\n")
