-- Runs a file that the user named: a script, or else data.
local core = require "lifetest.core"
local lazy = require "lifetest.base.lazy"
local paths = require "lifetest.base.paths"
local registry = require "lifetest.base.registry"
local scripts = require "lifetest.host.scripts"

local data_plan = lazy.module "lifetest.cli.data_plan"
local warnings = lazy.module "lifetest.base.warnings"

local open = {}

local DATA_ENDINGS =
  { csv = true, tsv = true, txt = true, dat = true, tab = true, prn = true, xlsx = true, xlsm = true, xls = true }

--- Whether a file holds data. Whatever its name, a file that is Lua is a script, and so is one that looks like Lua but
--- has a syntax error.
---@param path string
---@return boolean
function open.is_data(path)
  if not DATA_ENDINGS[(path:match("%.(%a+)$") or ""):lower()] or not core.is_regular_file(path) then return false end
  local text = paths.read(path, true)
  if not text or load(scripts.without_marks(text), "", "t") then return false end
  local start = text:sub(1, 4096)
  return start:find("\0", 1, true) ~= nil or not start:find("{%s*[%a_]+%s*=")
end

--- Runs a script or analyses a data file. Gives the plans that result, and for data the script that was written.
---@param path string
---@return Plan[], string?
function open.run(path, ...)
  if not open.is_data(path) then return scripts.run_file(path, ...) end
  local script, advice = data_plan(path)
  -- With this chunk name, errors give no line number, since the user has not seen the script.
  local declared = scripts.run(load(script, "=lifetest/plan", "t", registry.globals))
  declared[1]._notes = warnings.copy(advice, declared[1]._notes or {})
  return declared, script
end

return open
