-- The `#` rows at the head of a run's log: how they are written, read, compared and summed up in a fingerprint. The
-- first cell of a row is its name, and several rows may share one.
local calibration = require "lifetest.log.calibration"
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local log_text = require "lifetest.log.text"
local tables = require "lifetest.base.tables"

---@alias Rows string[][]

---@class Difference one way in which a log differs from the test that is now stated
---@field name string
---@field logged string
---@field stated string

local header = {}

-- These rows define what a verdict means. A test that has begun is refused if any of them change. A test that states no
-- lives, such as a demonstration, is compared by the second list.
local TERMS = { "requirement", "h0", "h1", "producer_risk", "consumer_risk", "time_factor" }
local TERMS_WITHOUT_LIVES = tables.extend(
  { "reliability", "time", "mtbf", "confidence", "ratio", "shape", "sigma", "distribution", "reference" },
  TERMS
)
-- The rows that a log leaves out when they do not apply, so that their absence is a difference too.
local IS_OPTIONAL = { inspect_every = true, reference = true }
-- The rows that hold results, which nobody states.
local IS_RESULT =
  { risks = true, true_risks = true, overall_risks = true, assumption = true, life = true, requirement_detail = true }
-- The rows that say how the test was chosen, and that change nothing in how it is run or judged.
local IS_BACKGROUND = {
  unit_cost = true,
  time_cost = true,
  setup_cost = true,
  most_stands = true,
  most_units = true,
  deadline = true,
  kinds = true,
  stands = true,
  requirement = true,
}
-- A range that was estimated by simulation may move by this share when a later release works it out.
local ESTIMATE_DRIFT = 0.1
local FINGERPRINT_DIGITS = 5

local function name_of(row) return row[1]:sub(3) end

local function cell_of(value) return type(value) == "number" and format.exact(value) or tostring(value) end

--- A row that holds a value, a list, or a table of named numbers. There is no row for nil.
---@param name string
---@param value any
---@return string[]?
function header.row(name, value)
  if value == nil then return nil end
  if type(value) ~= "table" then return { "# " .. name, cell_of(value) } end
  if value[1] then return tables.extend({ "# " .. name }, tables.map(value, cell_of)) end
  local row = { "# " .. name }
  for _, key in ipairs(format.sorted_keys(value)) do
    if type(value[key]) == "number" then tables.extend(row, { key, cell_of(value[key]) }) end
  end
  return row
end

--- A row for each field of a table, in the order of their names.
---@param values table<string, any>
---@return Rows
function header.rows(values)
  return tables.map(format.sorted_keys(values), function(name) return header.row(name, values[name]) end)
end

--- The rows that have a name.
---@param rows Rows
---@param name string
---@return Rows
function header.named(rows, name)
  return tables.map(rows, function(row) return row[1] == "# " .. name and row or nil end)
end

--- The rows of all the lists. A name that an earlier list has is left out of the later ones.
---@param ... Rows
---@return Rows
function header.joined(...)
  local joined, owner = {}, {}
  for index, rows in ipairs { ... } do
    for _, row in ipairs(rows) do
      owner[row[1]] = owner[row[1]] or index
      joined[#joined + 1] = owner[row[1]] == index and row or nil
    end
  end
  return joined
end

--- The text in a row's second cell.
---@param rows Rows
---@param name string
---@return string?
function header.text(rows, name) return (header.named(rows, name)[1] or {})[2] end

--- The number in a row's second cell. It is nil for a word such as "none".
---@param rows Rows
---@param name string
---@return number?
function header.number(rows, name)
  local number = log_text.number_in(header.text(rows, name))
  return number and (math.tointeger(number) or number)
end

--- The numbers of a row that holds a list.
---@param rows Rows
---@param name string
---@return number[]?
function header.list(rows, name)
  local row = header.named(rows, name)[1]
  return row
    and tables.map(table.move(row, 2, #row, 1, {}), function(cell)
      local number = assert(log_text.number_in(cell))
      return math.tointeger(number) or number
    end)
end

--- The numbers of a row that holds named ones.
---@param rows Rows
---@param name string
---@return table<string, number>?
function header.numbers(rows, name)
  local row = header.named(rows, name)[1]
  return row and calibration.named_numbers(row, 2)
end

-- The parts of a requirement that are not single numbers, such as its ranges, each as a path and a value.
local function add_details(rows, value, path)
  for _, key in ipairs(format.sorted_keys(value)) do
    local item, item_path = value[key], path and path .. "." .. key or key
    if type(item) == "table" then
      add_details(rows, item, item_path)
    elseif path or type(item) ~= "number" then
      rows[#rows + 1] = { "# requirement_detail", item_path, cell_of(item) }
    end
  end
  return rows
end

--- The requirement that the rows hold, if any.
---@param rows Rows
---@return table<string, any>?
function header.requirement(rows)
  local requirement = header.numbers(rows, "requirement") --[[@as table<any, any>?]]
  if not requirement then return nil end
  for _, row in ipairs(header.named(rows, "requirement_detail")) do
    local holder, name = { requirement }, 1 ---@type table<any, any>, any
    for key in row[2]:gmatch("[^.]+") do
      holder[name] = holder[name] or {}
      holder, name = holder[name], math.tointeger(tonumber(key)) or key
    end
    holder[name] = row[3] ~= "false" and (row[3] == "true" or log_text.number_in(row[3]) or row[3])
  end
  return requirement
end

--- The rows for the hypotheses, the risks and the requirement, as far as they are given.
---@param stated StatedAims
---@return Rows
function header.of_terms(stated)
  local rows = {}
  for _, side in ipairs { "h0", "h1" } do
    tables.extend(rows, stated[side] and calibration.hypothesis_rows(side, stated[side]) or {})
  end
  tables.extend(
    rows,
    header.rows {
      producer_risk = stated.producer_risk,
      consumer_risk = stated.consumer_risk,
      requirement = stated.requirement,
    }
  )
  return add_details(rows, stated.requirement or {})
end

-- A row as a person reads it, with its numbers cut to a few digits.
local function shown(rows, digits)
  local function cell_shown(cell)
    local number = log_text.number_in(cell)
    return number and math.abs(number) < math.huge and format.number(number, digits) or cell
  end
  local lines = tables.map(rows, function(row) return table.concat(tables.map(row, cell_shown), " ", 2) end)
  return lines[1] and table.concat(lines, "; ") or "none"
end

-- A fitted life may differ in its last digits between machines, so numbers are equal to one part in a million.
local function are_same(logged, stated, is_estimated)
  for i = 1, math.max(#logged, #stated) do
    local row, other, tolerance = logged[i] or {}, stated[i] or {}, 1e-6
    for j = 2, math.max(#row, #other) do
      local one, two = log_text.number_in(row[j]), log_text.number_in(other[j])
      if not one then tolerance = is_estimated[row[j]] and ESTIMATE_DRIFT or 1e-6 end
      if
        row[j] ~= other[j] and not (one and two and math.abs(one - two) <= tolerance * math.min(math.abs(one), 1e300))
      then
        return false
      end
    end
  end
  return true
end

-- The requirement is one long row of names and values. Only the pairs that the other row lacks are worth showing.
local function changed_pairs(row, other)
  local value_of, changed = {}, { row[1] }
  for i = 2, #other, 2 do
    value_of[other[i]] = other[i + 1]
  end
  for i = 2, #row, 2 do
    if value_of[row[i]] ~= row[i + 1] then tables.extend(changed, { row[i], row[i + 1] }) end
  end
  return { changed[2] and changed }
end

local function difference(logged_rows, stated_rows, name, is_estimated)
  local logged, stated = header.named(logged_rows, name), header.named(stated_rows, name)
  local is_compared = logged[1] and stated[1] or IS_OPTIONAL[name]
  if not is_compared or are_same(logged, stated, is_estimated) then return nil end
  if name == "requirement" and logged[1] and stated[1] then
    logged, stated = changed_pairs(logged[1], stated[1]), changed_pairs(stated[1], logged[1])
  end
  local difference_found = { name = name, logged = shown(logged, 7), stated = shown(stated, 7) }
  local is_open = name == "stands" and (difference_found.logged == "planned" or difference_found.stated == "planned")
  return not is_open and difference_found or nil
end

--- The first difference in the hypotheses or the risks, if there is one.
---@param logged Rows
---@param stated Rows
---@param is_estimated table<string, boolean> the names of the ranges that come from a fit
---@return Difference?
function header.changed_term(logged, stated, is_estimated)
  local has_lives = header.text(logged, "h1") and header.text(stated, "h1")
  local logged_kind, stated_kind = header.text(logged, "test"), header.text(stated, "test")
  if not has_lives and logged_kind ~= stated_kind then
    return { name = "test", logged = logged_kind or "none", stated = stated_kind or "of two lives" }
  end
  local names = has_lives and TERMS or TERMS_WITHOUT_LIVES
  return tables.map(names, function(name) return difference(logged, stated, name, is_estimated) end)[1]
end

--- Every difference, apart from those in results.
---@param logged Rows
---@param stated Rows
---@return Difference[]
function header.differences(logged, stated)
  local names = tables.merge(IS_OPTIONAL)
  for _, row in ipairs(stated) do
    names[name_of(row)] = not IS_RESULT[name_of(row)] or nil
  end
  return tables.map(format.sorted_keys(names), function(name) return difference(logged, stated, name, {}) end)
end

--- Eight characters that stand for the hypotheses, the stated risks and the rule. Numbers count to five digits, since
--- their last digits differ between machines. The hash is FNV-1a, of 64 bits.
---@param rows Rows
---@return string
function header.fingerprint(rows)
  local function rounded(cell)
    local number = log_text.number_in(cell)
    return number and math.abs(number) < math.huge and core.format(number + 0.0, "e", FINGERPRINT_DIGITS - 1) or cell
  end
  local sum = 0
  for _, row in ipairs(rows) do
    local name = name_of(row)
    local is_remark = not (row[2] and name:find("^[a-z_0-9]+$")) -- a line that a person has added
    if name == "life" or not (is_remark or IS_RESULT[name] or IS_BACKGROUND[name]) then
      local line, hash = table.concat(tables.map(row, rounded), ","), 0xcbf29ce484222325
      for at = 1, #line do
        hash = (hash ~ line:byte(at)) * 0x100000001b3
      end
      sum = sum + (hash ~ hash >> 32) -- a sum does not depend on the order of the rows
    end
  end
  return ("%04X-%04X"):format(sum >> 16 & 0xFFFF, sum & 0xFFFF)
end

return header
