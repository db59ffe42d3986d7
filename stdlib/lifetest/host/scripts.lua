-- Compiles users' scripts: as text only, never bytecode.
local core = require "lifetest.core"
local lazy = require "lifetest.base.lazy"
local paths = require "lifetest.base.paths"
local registry = require "lifetest.base.registry"

local errors = lazy.module "lifetest.base.errors"
local notes = lazy.module "lifetest.base.notes"
local syntax = lazy.module "lifetest.host.syntax"

local scripts = {}

-- The program keeps the code of each script by its name, to show the line of an error.
local sources = {}

--- Keeps a script's code for source_of.
---@param chunk_name string
---@param code string
function scripts.remember(chunk_name, code) sources[chunk_name:sub(2)] = registry.owns_process and code or nil end

--- The code of the script that one of Lua's messages names. Lua shortens a long name to dots and its end.
---@param name string
---@return string?
function scripts.source_of(name)
  local ending = name:match("^%.%.%.(.+)")
  for full_name, code in pairs(ending and sources or {}) do
    if full_name:sub(-#ending) == ending then return code end
  end
  return sources[name]
end

--- Removes what may come before a script's code: the byte-order mark that Windows editors add, or a #! line. It also
--- converts UTF-16, which PowerShell's > writes.
---@param code string
---@return string
function scripts.without_marks(code)
  if code:sub(1, 2) == "\xFF\xFE" then code = core.from_utf16(code) or code end
  return (code:gsub("^\xEF\xBB\xBF", ""):gsub("^#[^\n]*", ""))
end

---@param code string
---@param chunk_name string
---@param environment Globals? default: the scripts' globals
---@return function? chunk
---@return string? reason
function scripts.compile_text(code, chunk_name, environment)
  code = scripts.without_marks(code)
  scripts.remember(chunk_name, code)
  local chunk, reason = load(code, chunk_name, "t", environment or registry.globals)
  if not chunk then
    return nil, syntax.explain(reason --[[@as string]], code)
  end
  for _, doubt in ipairs(code:find("%d,%d%d%d") and syntax.doubts(code) or {}) do
    notes.show(doubt.text, chunk_name:sub(2) .. ":" .. doubt.line, "thousands_separator")
  end
  return chunk
end

---@param path string
---@param trusted boolean? named by the host or at the terminal
---@param environment Globals?
---@return function? chunk
---@return string? reason
---@return boolean? is_unreadable
function scripts.compile(path, trusted, environment)
  local code, reason = paths.read(path, trusted)
  if not code then return nil, reason, true end
  return scripts.compile_text(code, "@" .. path, environment)
end

-- When a plan is loaded again, this closes the log of its earlier copy, whose lock would keep the new one out.
local function hand_over_log(old, declared)
  local test, section = old.results.test_run or old.results.design, old.results.test_run and "test_run" or "hypotheses"
  if not (test and test.log_file) then return end
  for _, plan in ipairs(declared) do
    local is_same = plan.name == old.name and plan._place == old._place
    if is_same and (plan._sections[section] or {}).log_file == old._sections[section].log_file then test:close() end
  end
end

--- Runs a script, and gives the plans that it declared. If it fails, none of them is kept.
---@param chunk function? as a compile function gives it
---@param reason string?
---@return Plan[]
function scripts.run(chunk, reason, ...)
  if not chunk then error(reason, 0) end
  local plans = assert(registry.plans)
  local before = #plans
  registry.requiring = 0
  local _ <close> = setmetatable({}, {
    __close = function(_, failure)
      -- This allocates nothing, since the failure may be a lack of memory.
      for i = failure and #plans or 0, before + 1, -1 do
        plans[i] = nil
      end
    end,
  })
  chunk(...)
  local declared = table.move(plans, before + 1, #plans, 1, {})
  for i = 1, declared[1] and before or 0 do
    hand_over_log(plans[i], declared)
  end
  return declared
end

--- The same for a file that the host or the user at the terminal named.
---@param path string
---@return Plan[]
function scripts.run_file(path, ...)
  local chunk, reason, is_unreadable = scripts.compile(path, true)
  if is_unreadable then errors.fail("unreadable_file", "cannot read %s: %s", path, reason) end
  return scripts.run(chunk, reason, ...)
end

return scripts
