-- Tab completion. It looks values up, and never calls one.
local format = require "lifetest.base.format"
local help = require "lifetest.render.help"
local parameters = require "lifetest.plan.parameters"
local plan_sections = require "lifetest.plan.sections"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local tokens_of = require "lifetest.host.tokens"
local types = require "lifetest.base.types"
local words = require "lifetest.run.words"

local TAKES_FILE = { [":load"] = true, [":report"] = true, [":protocol"] = true, [":save"] = true }

local function declared(name)
  for _, declaration in ipairs(help.declarations()) do
    if name and declaration.name == name then return declaration end
  end
  return nil
end

local function value_at(environment, path)
  local value = environment
  for key in path:gmatch("[^.]+") do
    if type(value) ~= "table" then return nil end
    value = value == environment and environment[key] or rawget(value, key)
  end
  return value
end

local function members(value, wants_methods)
  local class = types.class_of(value) and getmetatable(value)
  if class and wants_methods then return format.sorted_keys(class.methods) end
  local keys = type(value) == "table" and format.sorted_keys(value) or {}
  return tables.extend(keys, class and format.sorted_keys(class.computed) or {})
end

local function field_named(fields, name)
  for _, field in ipairs(fields or {}) do
    if field[1] == name then return field end
  end
  return nil
end

-- The fields of the table that the brace at `index` opens.
local function fields_of_brace(environment, tokens, index, outer, call)
  local before = tokens[index - 1]
  if before == "=" then
    local field = field_named(outer, tokens[index - 2])
    return field and (plan_sections.declaration(field) or field[2]).fields
  end
  if tokens[index - 2] == "plan" then return declared("plan").fields end
  local callee = (before == "(" or before == ",") and call or index - 1
  if not callee or tokens[callee - 1] ~= ":" then return (callee and declared(tokens[callee]) or {}).fields end
  local object = environment[tokens[callee - 2] or ""]
  local class, method = types.class_of(object), tokens[callee]
  if method == "with" then return (declared(class == "distribution" and object.family or "plan") or {}).fields end
  return (declared((class or "") .. ":" .. method) or declared("result:" .. method) or {}).fields
end

-- Scans the code typed so far. Returns the fields that the innermost open table takes, the tokens, and whether the code
-- ends inside a string.
local function context_of(environment, code)
  local tokens, open, at = {}, { {} }, 1
  while true do
    local word, _, stop = tokens_of.next(code, at)
    if not word then break end
    tokens[#tokens + 1], at = word, stop + 1
    local top = open[#open]
    if word == "{" then
      open[#open + 1] = { fields = fields_of_brace(environment, tokens, #tokens, top.fields, top.call) }
    end
    if word == "(" then open[#open + 1] = { call = #tokens - 1 } end
    if (word == "}" or word == ")") and open[2] then open[#open] = nil end
  end
  local last = tokens[#tokens] or ""
  return open[#open].fields, tokens, last:find("^[\"']") ~= nil and (#last == 1 or last:sub(-1) ~= last:sub(1, 1))
end

local function topics()
  return tables.map(help.declarations(), function(declaration) return declaration.name end)
end

local function for_command(repl, before)
  local command = before:match("^ *(:[a-z]+) ")
  if not command then
    return tables.map(repl.commands, function(entry) return ":" .. entry.name end)
  end
  if TAKES_FILE[command] then return nil end
  if command == ":failed" or command == ":found" or command == ":withdraw" or command == ":running" then
    local run, is_quoted = repl.plan and repl.plan.results.test_run, before:find('"$')
    return tables.map(
      run and run.units or {},
      function(unit) return unit.state == "running" and words.quoted(unit.name):sub(is_quoted and 2 or 1) or nil end
    )
  end
  if command == ":set" then
    return tables.map(format.sorted_keys(parameters.used), function(name) return name .. "=" end)
  end
  local shown = repl.shown and getmetatable(repl.shown).declaration
  return command == ":help" and topics() or command == ":plot" and shown and shown.plots or {}
end

local function for_code(repl, before, word)
  local fields, tokens, is_in_string = context_of(repl.environment, before)
  if is_in_string then
    if tokens[#tokens - 1] == "help" or tokens[#tokens - 2] == "help" then return topics() end
    local field = tokens[#tokens - 1] == "=" and field_named(fields, tokens[#tokens - 2])
    local kind = field and field[2]
    return kind and (kind.choices or kind.options and kind.options[1].choices) or nil
  end
  local path, mark = word:match("^(.*)([.:])[^.:]*$")
  if path then
    return tables.map(
      members(value_at(repl.environment, path), mark == ":"),
      function(key) return type(key) == "string" and path .. mark .. key or nil end
    )
  end
  if fields and (tokens[#tokens] == "{" or tokens[#tokens] == ",") then
    return tables.map(fields, function(field) return field[1] .. " = " end)
  end
  return format.sorted_keys(tables.merge(subjects.home, repl.globals, repl.kept))
end

--- Returns the possible completions of `word`, or nil at a place where a file name is expected.
---@param repl Repl
---@param before string the entry up to the word
---@param word string
---@return string[]?
return function(repl, before, word)
  local candidates
  if (before .. word):find("^ *:") then
    candidates = for_command(repl, before)
  else
    candidates = for_code(repl, before, word)
  end
  return candidates
    and tables.map(
      candidates,
      function(candidate)
        return type(candidate) == "string"
            and candidate:sub(1, #word) == word
            and not candidate:find("[\0-\31]")
            and candidate
          or nil
      end
    )
end
