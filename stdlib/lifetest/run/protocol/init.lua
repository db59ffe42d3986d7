-- The protocol: the plan of a test, as a document for approval. This file gathers its parts, which view.lua lays out.
local declared = require "lifetest.run.protocol.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local header = lazy.module "lifetest.run.header"
local of_life_test = lazy.module "lifetest.run.protocol.life_test"
local render = lazy.module "lifetest.render"

--- What a protocol says of one test. A life test's comes from life_test.lua. The subject of any other test has a file
--- protocol.lua, which gives a function of (test, fields) for each class that has a protocol.
---@class ProtocolContent
---@field fingerprint string?
---@field terms table<string, number|string>? in place of the fingerprint: the design and the rule that it stands for
---@field summary string[]
---@field assumptions Assumption[]
---@field conditions { name: string, text: string }[]
---@field instructions string[]
---@field risks { producer: number?, consumer: number? }
---@field operating table?
---@field assurance Assured?
---@field if_wrong WrongLife[]?
---@field parts ProtocolParts
---@field warnings string[]?

---@class ProtocolParts
---@field rule Block[] the decision rule
---@field example Block[]? a worked example
---@field chances Block[]? the chance of passing, for a test that has no `operating`
---@field assurance Block[]? the chances of this product, from what is known of it
---@field caution string? which assumption matters most
---@field costs Block[]?
---@field sheet Block[] the blank record sheet

local protocols = {}

local Protocol = result.class(declared.classes.protocol)

local function fingerprint_of(terms)
  return header.fingerprint(tables.map(format.sorted_keys(terms), function(name)
    local value = terms[name]
    return { "# term", name, type(value) == "number" and format.exact(value) or value }
  end))
end

local function content_of(fields)
  local test, class = fields.test, types.class_of(fields.test)
  if class == "plan_comparison" then
    fields.comparison, test, class = test, test.best, "plan_option"
  end
  if class == "plan_option" then
    if not test.feasible then errors.fail("infeasible", "protocol: that row has no test. %s", test.reason) end
    fields.stands, test = fields.stands or test.stands, test.test
  end
  local own = subjects.part(getmetatable(test).declaration.subject, "protocol")[types.class_of(test)]
  local content = (own or of_life_test)(test, fields)
  content.fingerprint, content.terms = content.fingerprint or fingerprint_of(content.terms), nil
  return content
end

--- The same as `protocol`, for fields that have been checked.
---@param fields Fields with the `comparison` that the test was chosen from, if there is one
---@return lifetest.protocol
function protocols.new(fields)
  return result.new(
    Protocol,
    tables.merge(content_of(fields), {
      title = fields.title or "Life test",
      about = {
        part = fields.part,
        author = fields.author,
        date = fields.date or render.today(),
        time_unit = fields.time_unit,
      },
      signers = fields.signers or { "For the supplier", "For the customer" },
    })
  )
end

---@param given lifetest.protocol.fields
---@return lifetest.protocol
function protocols.protocol(given) return protocols.new(schema.check(declared.protocol, given)) end

return protocols
