-- The read-eval-print loop.
local commands = require "lifetest.cli.commands"
local core = require "lifetest.core"
local display = require "lifetest.cli.display"
local errors = require "lifetest.base.errors"
local lazy = require "lifetest.base.lazy"
local locals = require "lifetest.cli.locals"
local notes = require "lifetest.base.notes"
local output = require "lifetest.cli.output"
local registry = require "lifetest.base.registry"
local scripts = require "lifetest.host.scripts"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local syntax = lazy.module "lifetest.host.syntax"
local computed = lazy.module "lifetest.cli.computed"
local missing_fields = lazy.module "lifetest.cli.missing_fields"
local open = lazy.module "lifetest.cli.open"
local complete = lazy.module "lifetest.cli.complete"

---@class Repl
---@field terminal Terminal
---@field globals Globals
---@field environment Globals
---@field kept table<string, { [1]: any }> the local variables that entries have declared
---@field commands Command[]
---@field entries string[] what :save writes
---@field script { path: string, plans: Plan[], is_data: string? }?
---@field plan Plan?
---@field shown Result? the last result that has plots
---@field offered table<string, Result>? what `results` was last set to
---@field computed Computed[] what the entries have computed, for :report
---@field is_over boolean?
---@field shows_traceback boolean?

local CHUNK_NAME = "=stdin"

local function run_command(repl, line)
  local name, argument = line:match("^ *:([^ ]*) *(.-) *$")
  local known = tables.map(commands, function(command) return command.name end)
  local command = commands[tables.index_of(known, name == "q" and "quit" or name)]
    or errors.raise("there is no command :%s%s. Try :help", name, errors.suggest(name, known))
  if not command.keeps_quotes then argument = argument:match('^"(.*)"$') or argument:match("^'(.*)'$") or argument end
  local is_optional = (command.argument or ""):sub(1, 1) == "["
  if not is_optional and (argument ~= "") ~= (command.argument ~= nil) then
    errors.raise("write :%s %s", command.name, command.argument or "alone")
  end
  command.run(repl, argument)
end

-- Compiles an entry, as an expression if it is one. If it does not compile, this gives nil and the reason. A reason
-- that ends in <eof> means that the entry goes on in the next line.
local function compile(repl, code)
  local chunk, as_expression = load("return " .. code .. "\n;", CHUNK_NAME, "t", repl.environment)
  if chunk and not code:find(";[ \t\n]*$") then return chunk, nil, true end
  local reason
  chunk, reason = load(code, CHUNK_NAME, "t", repl.environment)
  if not chunk then
    local _, unfinished = load("return " .. code, CHUNK_NAME, "t")
    return nil,
      (unfinished or as_expression or ""):find("<eof>$")
          and not (unfinished or ""):find("<eof> expected")
          and unfinished
        or reason
  end
  local rewritten, declared = locals.rewrite(code)
  repl.declare(declared)
  return load(rewritten, CHUNK_NAME, "t", repl.environment)
end

-- Sets the global `results` to the current plan's results, unless the user has given that name another value.
local function offer_results(repl)
  if not repl.plan or rawget(repl.globals, "results") ~= repl.offered then return end
  repl.offered = repl.plan.results
  repl.globals.results = repl.offered
end

-- Runs an entry, and gives its values. If it read a field that a result lacks, that is explained, even after an error.
local function values_of(repl, code, chunk)
  local watch <close> = missing_fields.watch(code)
  local _ <close> = setmetatable({}, {
    __close = function()
      if watch.text then output.complain(repl.terminal, "note:", watch.text) end
    end,
  })
  scripts.remember(CHUNK_NAME, code)
  return table.pack(chunk())
end

local function evaluate(repl, code, chunk, is_expression)
  local values
  if repl.offered and repl.globals.results == repl.offered and code:find("results") then
    repl.entries[#repl.entries + 1] = ("results = plans()[%d].results"):format(
      tables.index_of(registry.plans, repl.plan)
    )
  end
  local known = tables.extend({}, registry.results)
  local declared = scripts.run(function() values = values_of(repl, code, chunk) end)
  computed.keep(repl.computed, code, known, is_expression and values or { n = 0 })
  repl.plan = declared[#declared] or repl.plan
  local prints = is_expression and values.n > 0
  repl.entries[#repl.entries + 1] = prints and "print(" .. code .. (code:find("--", 1, true) and "\n)" or ")")
    or code:find("^ *%(") and ";" .. code
    or code
  for i = 1, values.n do
    local class = types.class_of(values[i]) and getmetatable(values[i])
    repl.shown = class and class.declaration.plots and values[i] or repl.shown
    values[i] = display(values[i])
  end
  if values.n > 0 then output.show(repl.terminal, table.concat(values, "\t") .. "\n") end
end

local function history_path(terminal)
  local state, home = terminal.getenv("XDG_STATE_HOME"), terminal.getenv("HOME")
  state = state and state:sub(1, 1) == "/" and state or home and home .. "/.local/state"
  return state and state .. "/lifetest/history"
end

-- Gives a function from the entry so far to its next line: nil at the end of input, false after Ctrl-C.
local function line_reader(repl)
  local terminal = repl.terminal
  if not terminal.columns(0) then return terminal.read_piped_line end
  local history = history_path(terminal)
  if history then terminal.load_history(history) end
  return function(pending)
    local line = terminal.read_line(
      pending and "... " or "> ",
      function(before, word) return complete(repl, (pending and pending .. "\n" or "") .. before, word) end
    )
    if line and line:find("[^ ]") then terminal.remember(line, history) end
    if line == nil then terminal.write(1, "\n") end
    return line
  end
end

local function attempt(repl, action, ...)
  local succeeded, failure = repl.terminal.guard(repl.shows_traceback, action, repl, ...)
  if not succeeded then output.complain(repl.terminal, "error:", failure) end
  offer_results(repl)
end

-- Runs one entry. If it is unfinished and more may follow, this gives it back instead.
local function enter(repl, code, is_last)
  local word = code:match("^ *([a-z]+) *$")
  if word == "help" or (word == "quit" or word == "exit") and repl.environment[word] == nil then
    code = word == "help" and ":help" or ":quit"
  end
  if open.is_data(code) or code:find("^[^ (\"']*%.lua$") and core.is_regular_file(code) then code = ":load " .. code end
  if code:find("^ *:[^:]") then return attempt(repl, run_command, code) end
  local chunk, reason, is_expression = compile(repl, code)
  if chunk then return attempt(repl, evaluate, code, chunk, is_expression) end
  ---@cast reason string
  if reason:find("<eof>$") and not is_last and not code:find("^ *#") then return code end
  output.complain(repl.terminal, "error:", syntax.explain(reason, code))
end

local repls = {}

--- A REPL that has had no entry yet.
---@param terminal Terminal
---@param shows_traceback boolean?
---@return Repl
function repls.new(terminal, shows_traceback)
  local repl = { terminal = terminal, globals = registry.globals, commands = commands, entries = {}, computed = {} }
  repl.environment, repl.declare, repl.kept = locals.environment(repl.globals)
  repl.shows_traceback = shows_traceback
  notes.collect()
  return repl
end

--- Takes what the user typed or pasted. A paste is taken line by line only if it holds a command.
---@param repl Repl
---@param text string
---@param pending string? the unfinished entry that the text continues
---@return string? # the entry that is still unfinished
function repls.take(repl, text, pending)
  local has_command = ("\n" .. text):find("\n *:[a-z]+%f[ \n\0]")
  for line in has_command and (text .. "\n"):gmatch("(.-)\r?\n") or text:gmatch(".+") do
    if not repl.is_over and (pending or line:find("[^ \t\r]")) then
      pending = enter(repl, pending and pending .. "\n" .. line or line)
    end
  end
  return pending
end

--- Runs the REPL at the program's terminal.
---@param options Options
---@param terminal Terminal
---@return integer # the exit status
function repls.run(options, terminal)
  local repl = repls.new(terminal, options.traceback)
  if terminal.columns(0) then
    terminal.write(1, "lifetest " .. core.version .. ". Type :help for help, and :quit to leave.\n")
  end
  for _, code in ipairs(options.code) do
    enter(repl, code, true)
  end
  if options.script then attempt(repl, commands[1].run, options.script) end
  local read_line, pending = line_reader(repl), nil
  while not repl.is_over do
    local text = read_line(pending)
    if text == nil then break end
    pending = text and repls.take(repl, text, pending) or nil
  end
  if pending then enter(repl, pending, true) end
  return 0
end

return repls
