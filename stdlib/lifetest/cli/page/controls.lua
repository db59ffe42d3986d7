-- Chooses the control of a form for each declared field, by the field's type.
local format = require "lifetest.base.format"
local help = require "lifetest.render.help"
local label_of = require "lifetest.cli.page.labels"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@alias ControlKind "number"|"range"|"numbers"|"text"|"word"|"choice"|"several"|"record"|"call"|"file"|"code"

--- A form's values are text, and each is kept under its control's path. A range keeps its second number under
--- PATH.high, and the choices of a control of the kind "several" have spaces between them.
---@class Control
---@field kind ControlKind
---@field name string
---@field path string the names of the controls that hold it and its own, with dots between them
---@field label string
---@field help string?
---@field required boolean?
---@field placeholder string? the default, or an example
---@field suffix string? stands after the box, as a unit does
---@field is_percent boolean? the user types 90 for 0.9
---@field is_quoted boolean? its choices are strings, and not names of the language
---@field options { value: string, label: string, controls: Control[]? }[]? for a call, each has its own controls
---@field controls Control[]? those of a record, or the options of the function that reads a file
---@field reader string? the name of that function
---@field is_fitted boolean? the call is of a family, which is fitted to the file

local controls = {}

local IS_PERCENT =
  { [types.probability] = true, [types.closed_probability] = true, [types.reliability] = true, [types.risk] = true }

--- The declaration of one of the language's functions.
---@param name string
---@return Declaration
function controls.declaration(name) return subjects.part(subjects.home[name], "fields")[name] end

--- The choices of a list of names.
---@param names string[]
---@return { value: string, label: string }[]
function controls.options(names)
  return tables.map(names, function(name) return { value = name, label = label_of(name) } end)
end

--- The names of the language's functions that a type accepts as values, such as the families.
---@param kind Type
---@return string[]
function controls.names_accepted(kind)
  return tables.map(help.declarations(), function(declaration)
    local entry = subjects.home[declaration.name] and subjects.entry(declaration.name)
    return entry and kind.accepts(entry) and declaration.name or nil
  end)
end

local function is_number(kind) return kind.annotation == "number" or kind.annotation == "integer" end

--- The function that reads values of a type from a file, such as read_data for life data.
---@param annotation string the type's
---@return Declaration?
function controls.reader_of(annotation)
  return tables.map(help.declarations(), function(declaration)
    local reads_file = declaration.arguments and (declaration.arguments[1] or {})[1] == "path" and declaration.fields
    return reads_file and annotation == "lifetest." .. tostring(declaration.returns) and declaration or nil
  end)[1]
end

local function choices_of(kind)
  if kind.choices then return { options = controls.options(kind.choices), is_quoted = true } end
  if kind == types.boolean then
    return { options = { { value = "true", label = "Yes" }, { value = "false", label = "No" } } }
  end
  local names = kind.annotation == "function" and controls.names_accepted(kind) or {}
  return names[1] and { options = controls.options(names) } or nil
end

local function life_control(path)
  local options = controls.options(controls.names_accepted(types.family))
  for _, option in ipairs(options) do
    option.controls = controls.of_fields(controls.declaration(option.value).fields, path)
  end
  return { kind = "call", options = options }
end

-- The control of a type that has no alternatives, or nil if its values can only be typed as code.
local function plain_control(kind, path)
  local choices, item_choices = choices_of(kind), kind.item and choices_of(kind.item)
  if is_number(kind) then return { kind = "number", is_percent = IS_PERCENT[kind] } end
  if choices then return tables.merge(choices, { kind = "choice" }) end
  if item_choices then return tables.merge(item_choices, { kind = "several" }) end
  if kind.annotation == "string" then return { kind = "text" } end
  if kind.item and is_number(kind.item) then
    return { kind = kind.is_range and "range" or "numbers", is_percent = IS_PERCENT[kind.item] }
  end
  if kind.fields then return { kind = "record", controls = controls.of_fields(kind.fields, path) } end
  if kind == types.life then return life_control(path) end
  if kind.annotation == "lifetest.fit" then
    return { kind = "call", is_fitted = true, options = controls.options(controls.names_accepted(types.family)) }
  end
  local reader = controls.reader_of(kind.annotation)
  return reader and { kind = "file", reader = reader.name, controls = controls.of_fields(reader.fields, path) }
end

-- Of a type's alternatives, the form offers the one that can say the most. A word is a number or else a string.
local function control_of(kind, path)
  local offered, by_kind = {}, {}
  for _, option in ipairs(kind.options or { kind }) do
    local control = plain_control(option, path)
    offered[#offered + 1] = control
    if control then by_kind[control.kind] = by_kind[control.kind] or control end
  end
  if by_kind.number and (by_kind.text or by_kind.choice and by_kind.choice.is_quoted) then
    return { kind = "word", placeholder = by_kind.choice and kind.text }
  end
  local richest = by_kind.file or by_kind.range or by_kind.several or by_kind.numbers or offered[1]
  return richest or { kind = "code", placeholder = kind.text }
end

local function default_of(field, control)
  local default = field.default
  if type(default) == "number" then return format.number(control.is_percent and 100 * default or default, 10) end
  if type(default) == "boolean" then return default and "Yes" or "No" end
  local name = type(default) == "string" and default or subjects.name_of[default]
  return name and label_of(name)
end

--- The controls of some declared fields.
---@param fields Field[]
---@param parent string? the path of the control that holds them
---@return Control[]
function controls.of_fields(fields, parent)
  return tables.map(fields, function(field)
    local path = (parent and parent .. "." or "") .. field[1]
    local control = control_of(field[2], path)
    return tables.merge(control, {
      name = field[1],
      path = path,
      label = label_of(field[1]),
      help = field[3],
      required = field.required,
      placeholder = default_of(field, control),
      suffix = control.is_percent and "%" or nil,
    })
  end)
end

return controls
