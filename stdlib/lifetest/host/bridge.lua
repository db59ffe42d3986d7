-- Serves lifetest_call: any function, method or field of the language, for a binding that knows none of them.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local messages = require "lifetest.host.messages"
local notes = require "lifetest.base.notes"
local parameters = require "lifetest.plan.parameters"
local registry = require "lifetest.base.registry"
local scripts = require "lifetest.host.scripts"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local warning_lists = require "lifetest.base.warnings"

local hand_over = lazy.module "lifetest.host.hand_over"
local html = lazy.module "lifetest.render.html"
local interface = lazy.module "lifetest.host.interface"
local render = lazy.module "lifetest.render"

local actions = {}

-- For each result, the warnings that the host has already been given.
local told = setmetatable({}, { __mode = "k" })

-- In rows of life data, the values of these columns are given by position and not by name.
local UNNAMED = { failures = { "time" }, suspensions = { "time" }, intervals = { "lower", "upper" } }

-- An empty cell of these columns would silently take the field's default.
local NEEDS_VALUE = { count = true, at = true }

local function records_of(frame, unnamed)
  local records = {}
  for _, column in ipairs(frame) do
    local key = tables.index_of(unnamed or {}, column.title) or unnamed and #frame == 1 and 1 or column.title
    for row, value in ipairs(column.values) do
      records[row] = records[row] or {}
      if value == value and value ~= "" then
        records[row][key] = value
      elseif NEEDS_VALUE[key] or math.type(key) == "integer" then
        errors.raise("the frame's column %s has no value in row %s, counted from 1", errors.show(column.title), row)
      end
    end
  end
  return records
end

-- Converts the data frames in a request. A frame becomes life data where a field wants those, and otherwise a list of
-- records.
local function without_frames(value, key, depth)
  if not types.is_plain_table(value) or depth == 0 then return value end
  if getmetatable(value) == messages.FRAME then
    return (key == "data" or key == "reference") and subjects.entry("read_data")(value)
      or records_of(value, UNNAMED[key])
  end
  for name, member in pairs(type(value[1]) ~= "number" and value or {}) do
    value[name] = without_frames(member, name, depth - 1)
  end
  return value
end

local function declaration_of(name, owner)
  if not owner then return subjects.part(subjects.home[name], "fields")[name] end
  local class = getmetatable(owner)
  return subjects.part(class.declaration.subject, "fields")[class.class_name .. ":" .. name]
    or subjects.part("render", "fields")["result:" .. name]
end

-- Named values go to the arguments of those names, and the rest make the table of fields.
local function arguments_for(declaration, listed, named)
  local declared = declaration.arguments
  if not declared then
    local is_whole = not next(named)
      and #listed == 1
      and (type(listed[1]) == "string" or types.is_plain_table(listed[1]))
    return is_whole and listed or { table.move(listed, 1, #listed, 1, named) }, 1
  end
  local count = #listed
  for i, argument in ipairs(declared) do
    if named[argument[1]] ~= nil and listed[i] == nil then
      listed[i], named[argument[1]], count = named[argument[1]], nil, math.max(count, i)
    end
    if argument[1] ~= "path" then listed[i] = without_frames(listed[i], argument[1], 1) end
  end
  if next(named) then
    count = declaration.fields and #declared + 1 or count + 1
    if count > #declared and not declaration.fields then
      errors.raise("%s: unknown argument %s", declaration.name, errors.show((next(named))))
    end
    listed[count] = named
  end
  return listed, count
end

-- Calls a function, and gives its value, or the list of its values if it declares several.
local function values_of(callee, declaration, arguments, count)
  local values = table.pack(callee(table.unpack(arguments, 1, count)))
  if not (declaration.returns or ""):find(",") then return values[1] end
  local several = {}
  for i = 1, select(2, declaration.returns:gsub(",", "")) + 1 do
    several[i] = values[i] == nil and messages.NULL or values[i]
  end
  return several
end

-- Applies a method of one number, such as reliability, to each number of a list.
local function for_each(callee, declaration, owner, numbers)
  local values = {}
  for i, number in ipairs(numbers) do
    local value = values_of(callee, declaration, { owner, number }, 2)
    values[i] = value == nil and messages.NULL or value
  end
  return values
end

local function call(request)
  local owner, name = request.on, request.call
  local callee = owner and getmetatable(owner).methods[name]
    or not owner and subjects.entry(name)
    or errors.raise("there is no %s %s", owner and "method" or "function", errors.show(name))
  local declaration = declaration_of(name, owner)
  local listed, named = tables.merge(request.arguments), tables.merge(without_frames(request.fields or {}, nil, 5))
  if declaration.curried then
    local title = listed[1] or named.name
    named.name = nil
    return callee(title)(named)
  end
  local arguments, count = arguments_for(declaration, listed, named)
  if count == 1 and types.is_plain_table(arguments[1]) and interface.takes_lists(declaration) then
    return for_each(callee, declaration, owner, arguments[1])
  end
  if owner then
    table.move(arguments, 1, count, 2)[1], count = owner, count + 1
  end
  return values_of(callee, declaration, arguments, count)
end

-- Makes a call. When a notebook's cell is run twice, the first run's result still holds the log open. That result is
-- then closed, and the call is made again.
function actions.call(request)
  local is_done, outcome = pcall(call, request)
  if is_done then return outcome end
  core.checkpoint()
  if errors.code_of(outcome) == "log_locked" and hand_over(request) then return call(request) end
  error(outcome, 0)
end

function actions.get(request)
  local owner, name = request.on, request.get
  for _, field in ipairs(getmetatable(owner).declaration.fields) do
    if field[1] == name then return owner[name], field[2]:find("^table%??$") ~= nil end
  end
  return (name == "warnings" or name == "warning_codes") and owner[name]
    or errors.raise("%s has no field %s", errors.show(owner), errors.show(name))
end

function actions.show(request)
  if request.show ~= "html" then return tostring(request.on) end
  return html.article(render.document(request.on, {}, types.class_of(request.on) ~= "plan"))
end

function actions.describe() return tables.merge(interface.all(), { version = core.version }) end

function actions.load(request)
  parameters.settings, parameters.used = request.fields or {}, {}
  local declared = scripts.run_file(request.load)
  parameters.check_all_read()
  return declared
end

local function new_warnings(warnings, value)
  told[value] = told[value] or {}
  for _, warning in ipairs(value.warnings) do
    if not told[value][warning] then
      warning_lists.add(warnings, warning_lists.code(value.warnings, warning), warning)
    end
    told[value][warning] = true
  end
end

local function action_of(request)
  for name in pairs(actions) do
    if request[name] then return name end
  end
  return errors.raise("a request must have one of %s", format.list(format.sorted_keys(actions), "or"))
end

---@param call_host fun(json: string, numbers: string): string, string
---@param text string
---@param numbers string
---@return string, string
return function(call_host, text, numbers)
  local function host_function(number)
    return function(...)
      local answer, beside = call_host(messages.encode({ ["function"] = number, arguments = { ... } }, {}))
      return (messages.decode(answer, beside, host_function))
    end
  end
  local request, warnings, show = messages.decode(text, numbers, host_function), {}, registry.warn
  if not types.is_plain_table(request) or request.on ~= nil and not types.class_of(request.on) then
    errors.raise("a request must be an object, whose `on` is a result")
  end
  for _, number in ipairs(request.release or {}) do
    messages.held[number] = nil
  end
  local _ <close> = setmetatable({}, { __close = function() registry.warn = show end })
  registry.warn = function(warning, code) warning_lists.add(warnings, code or "other", warning) end
  local name = action_of(request)
  local value, is_map = actions[name](request)
  notes.deliver(value)
  for _, each in pairs(name == "call" and { value, request.on } or {}) do
    if types.class_of(each) then new_warnings(warnings, each) end
  end
  return messages.encode(value, warnings, is_map)
end
