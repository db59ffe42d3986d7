-- The chances of a product on any test. run/protocol/assurance.lua computes them, since a protocol states them too.
local chances = require "lifetest.run.protocol.assurance"
local declared = require "lifetest.run.assurance.fields"
local errors = require "lifetest.base.errors"
local of_runs = require "lifetest.run.fields"
local result = require "lifetest.base.result"
local runs = require "lifetest.run"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local Assurance = result.class(declared.classes.assurance)

-- These tests have no stands of their own. A test beside a reference needs one stand for each product.
local USUAL_STANDS = { sequential = 1, prst = 1, versus = 2 }

local function test_of(given)
  if types.class_of(given) == "plan_comparison" then given = given.best end
  if types.class_of(given) ~= "plan_option" then return given end
  return given.test or errors.fail("infeasible", "assurance: that row has no test. %s", given.reason)
end

---@param given lifetest.assurance.fields
---@return lifetest.assurance
local function assurance(given)
  local fields = schema.check(declared.assurance, given)
  local test =
    schema.value("assurance", "test", schema.field(of_runs.test_run, "test")[2] --[[@as Type]], test_of(fields.test))
  local row = rawget(test, "row")
  local stands = fields.stands or row and row.stands or USUAL_STANDS[types.class_of(test)]
  local run = runs.new { test = test, stands = stands, inspect_every = fields.inspect_every }
  local found = result.new(Assurance, assert(chances.of_run(run, fields)))
  if types.class_of(fields.known) then result.inherit_warnings(found, fields.known) end
  return found
end

return { assurance = assurance }
