-- Answers the requests of lifetest.html. The page's own code, in vm/page/, lays out the answers. It computes nothing,
-- and words no result.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local json = require "lifetest.render.json"
local lazy = require "lifetest.base.lazy"
local read_json = require "lifetest.host.json_reader"
local registry = require "lifetest.base.registry"

-- A request names one of these parts, and a function in it, as in "run.record".
local PARTS = {
  analyses = lazy.module "lifetest.cli.page.analyses",
  console = lazy.module "lifetest.cli.page.console",
  data = lazy.module "lifetest.cli.page.data",
  planning = lazy.module "lifetest.cli.page.planning",
  run = lazy.module "lifetest.cli.page.run",
}

--- The answer has the action's `value`, or else its `failure`. Its `notes` are the doubts about what a script wrote.
---@param text string the request, as JSON
---@return string # JSON
return function(text)
  local request, notes = read_json(text, function(object) return object end), {}
  local part, name = request.action:match("^(%l+)%.([%l_]+)$")
  local action = PARTS[part] and PARTS[part][name] or errors.raise("the page has no action %s", request.action)
  registry.warn = function(note) notes[#notes + 1] = note end
  local is_done, outcome = pcall(action, request)
  core.checkpoint()
  if is_done then return json.encode { value = outcome, notes = notes } end
  local message = format.capital(format.plain(tostring(outcome), true))
  return json.encode { failure = { message = message, code = errors.code_of(outcome) }, notes = notes }
end
