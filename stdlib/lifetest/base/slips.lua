-- Slips that Lua lets pass: an undefined name given to a call, a field given twice, and more arguments than the call
-- takes. vm/bindings/entry.c calls these.
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local notes = require "lifetest.base.notes"
local subjects = require "lifetest.base.subjects"

local slips = { deliver = notes.deliver, discard = notes.discard }

-- The names that an interval's `of` field can take, other than the name of a stress.
local TARGETS = "shape scale mu sigma sd mean location beta eta share factor activation_energy"

local function add_words(words, fields)
  for _, field in ipairs(fields or {}) do
    local kind = type(field[2]) == "table" and field[2] or {}
    for _, option in ipairs(kind.options or { kind }) do
      for _, choice in ipairs(option.choices or {}) do
        words[field[1] .. "=" .. choice], words["=" .. choice] = true, true
      end
      add_words(words, option.fields)
    end
  end
end

-- Tells whether an undefined name is one of the quoted words that a field accepts, as in `side = lower`. A plan passes
-- its fields on to other functions, so every declaration is searched.
local function is_word(read, called)
  local words = {}
  for target in TARGETS:gmatch("[^ ]+") do
    words["of=" .. target] = true
  end
  for _, chapter in ipairs(subjects.chapters) do
    for _, folder in ipairs(chapter.folders) do
      for _, declaration in ipairs(subjects.part(folder, "fields")) do
        if read.key then add_words(words, declaration.fields) end
        if (declaration.name or ""):match("[^:]*$") == called then add_words(words, declaration.arguments) end
      end
    end
  end
  return words[(read.key or "") .. "=" .. format.lower(read.name)]
end

--- Handles an undefined name in a call. It raises an error if it is clear what was meant, and otherwise adds a warning.
---@param called string
---@param read GlobalRead
function slips.undefined(called, read)
  local name, lowered = read.name, format.lower(read.name)
  local field = read.key and read.key .. " = " or ""
  if is_word(read, called) then
    errors.raise('%s: %s is not defined. A word needs quotes: write %s"%s"', called, name, field, lowered)
  elseif subjects.home[lowered] and lowered ~= name then
    errors.raise("%s: %s is not defined. Names are in lower case: write %s%s", called, name, field, lowered)
  end
  notes.add(
    "undefined_name",
    format.fill(
      "%s: the name %s is not defined, so %s. Check its spelling, or put a word in quotes.",
      called,
      name,
      read.key and read.key .. " counts as left out" or "it gives no value"
    )
  )
end

--- Lua keeps the last value of a field that one table gives twice, so this leaves a warning.
---@param called string
---@param repeated RepeatedField
function slips.repeated(called, repeated)
  local first, again = repeated.lines[1], repeated.lines[2]
  local where = first == again and "" or format.fill(", on lines %s and %s", first, again)
  notes.add(
    "repeated_field",
    format.fill(
      "%s: the field %s is given twice%s. Only the last value counts, so remove one.",
      called,
      repeated.key,
      where
    )
  )
end

local IS_OF_AGE = {
  cdf = true,
  reliability = true,
  log_reliability = true,
  pdf = true,
  log_pdf = true,
  hazard = true,
  cumulative_hazard = true,
  quantile = true,
}

---@param called string
---@param extra integer
function slips.extra(called, extra)
  notes.add(
    "extra_argument",
    format.fill(
      "%s: %s ignored.%s",
      called,
      extra == 1 and "an extra argument is" or extra .. " extra arguments are",
      IS_OF_AGE[called]
          and format.fill(" For a unit that has already survived an age, write life:given(age):%s(...).", called)
        or ""
    )
  )
end

return slips
