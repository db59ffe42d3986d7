-- The rows of a log's header that describe lives and bounds.
local compound = require "lifetest.life.compound"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"
local text = require "lifetest.log.text"

local calibration = {}

local NUMBERS = { "stands", "max_units", "stop_failures", "stop_time", "withdraw_age", "check_every", "inspect_every" }
local FLAGS = { "in_batches", "checks_events" }

-- Adds a life to a row, as its family and its parameters. A compound life has its own numbers and then its parts.
local function add_life(row, life)
  row[#row + 1] = life.family
  if life.family == "profile" then
    errors.raise(
      "log_file: a log cannot hold a life under a profile. State the hypotheses at use, and give observations.at"
    )
  end
  if life._family.is_compound then
    row[#row + 1] = format.exact(life.share or life.age or #life.components)
    for _, part in ipairs(life.components or { life.life }) do
      if life.family == "mixture" then row[#row + 1] = format.exact(part.share) end
      add_life(row, life.family == "mixture" and part.life or part)
    end
    return row
  end
  for _, parameter in ipairs(distribution.parameter_names(life)) do
    tables.extend(row, { parameter, format.exact(life[parameter]) })
  end
  return row
end

--- A row for a life, or one for each part of a set, in which a range has its two ends.
---@param name string
---@param hypothesis Hypothesis
---@return string[][]
function calibration.hypothesis_rows(name, hypothesis)
  if not hypothesis._parts then return { add_life({ "# " .. name }, hypothesis) } end
  return tables.map(hypothesis.parts, function(part)
    local row = part.life and add_life({ "# " .. name, "any_of" }, part.life) or { "# " .. name, "any_of", part.family }
    for _, field in ipairs(format.sorted_keys(part.fields)) do
      local value = part.fields[field]
      tables.extend(
        tables.extend(row, { field }),
        tables.map(type(value) == "table" and value or { value }, format.exact)
      )
    end
    return row
  end)
end

--- Returns the rows that determine a test's bounds: its procedure, and each life of the grid with its prior and price.
---@param study Study
---@param procedure Procedure
---@param risks { producer: number, consumer: number }? those of the procedure
---@return string[][]
function calibration.rows(study, procedure, risks)
  local rows = { { "# procedure" } }
  for _, name in ipairs(tables.extend(tables.extend({}, NUMBERS), FLAGS)) do
    if procedure[name] then
      tables.extend(rows[1], { name, procedure[name] == true and "1" or format.exact(procedure[name]) })
    end
  end
  for i, price in ipairs(procedure.log_prices) do
    local member = study.members[i]
    rows[i + 1] = add_life(
      { "# life", "h" .. member.side, "prior", format.exact(member.prior), "log_price", format.exact(price) },
      member.life
    )
  end
  rows[#rows + 1] = risks
    and { "# risks", "producer", format.exact(risks.producer), "consumer", format.exact(risks.consumer) }
  return rows
end

--- The boundaries of a test in total time, a row for each number of failures that can still accept.
---@param title string
---@param boundaries { failures: integer, accept: number?, reject: number? }[]
---@return string[][]
function calibration.boundary_rows(title, boundaries)
  return tables.map(
    boundaries,
    function(row)
      return row.accept
        and {
          title,
          "failures",
          tostring(row.failures),
          "accept",
          format.exact(row.accept),
          "reject",
          format.exact(row.reject or 0),
        }
    end
  )
end

-- Reads cells in which each name is followed by its number.
local function named_numbers(row, from, to)
  local values = {}
  for i = from, to or #row, 2 do
    values[row[i]] = assert(text.number_in(row[i + 1]))
  end
  return values
end

-- Reads a life that add_life wrote, from the cell `at`. It also returns the place of the first cell after the life.
local function life_in(row, at)
  local name, number, parts = row[at], text.number_in(row[at + 1]), {}
  if families[name] then
    local named = { family = name } ---@type any
    local last = at + 2 * #distribution.parameter_names(named)
    return distribution[name](named_numbers(row, at + 1, last)), last + 1
  end
  at = at + 2
  for i = 1, (name == "series" or name == "mixture") and number or 1 do
    local share = name == "mixture" and text.number_in(row[at])
    parts[i], at = life_in(row, share and at + 1 or at)
    if share then parts[i] = { life = parts[i], share = share } end
  end
  if name == "remaining" then return parts[1]:given(number), at end
  return compound[name](name == "limited" and { life = parts[1], share = number } or parts), at
end

calibration.named_numbers, calibration.life_in = named_numbers, life_in

local function parse_rows(rows)
  local procedure, members = named_numbers(rows[1], 2), {}
  for _, name in ipairs(FLAGS) do
    procedure[name] = procedure[name] and true
  end
  for _, name in ipairs { "stands", "max_units", "stop_failures" } do
    procedure[name] = procedure[name] and assert(math.tointeger(procedure[name]))
  end
  procedure.log_prices, procedure.risks = {}, rows[#rows][1] == "# risks" and named_numbers(rows[#rows], 2) or nil
  for i = 2, #rows - (procedure.risks and 1 or 0) do
    local row, weights = rows[i], named_numbers(rows[i], 3, 6)
    local life, side = life_in(row, 7), assert(({ h0 = 0, h1 = 1 })[row[2]])
    assert(weights.prior > 0 and side >= (members[#members] or { side = 0 }).side)
    members[i - 1] = { life = life, handle = life._handle, side = side, prior = weights.prior, share = 0, nearest = 1 }
    procedure.log_prices[i - 1] = assert(weights.log_price)
  end
  assert(procedure.stands >= 1 and members[1].side == 0 and members[#members].side == 1)
  return { procedure = procedure, members = members }
end

local function parsed_by(parse, path, rows)
  local is_whole, parsed = pcall(parse, rows)
  return is_whole and parsed
    or errors.fail("log_damaged", "log_file %s: the bounds in its header are damaged. Restore it from a copy", path)
end

--- The reverse of `rows`.
---@param path string
---@param rows string[][]
---@return { procedure: Procedure, members: Member[] }
function calibration.parse(path, rows) return parsed_by(parse_rows, path, rows) end

--- The reverse of `boundary_rows`.
---@param path string
---@param rows string[][]
---@return { failures: integer, accept: number, reject: number }[]
function calibration.parse_boundaries(path, rows)
  return parsed_by(function()
    return tables.map(rows, function(row, i)
      local values = named_numbers(row, 2)
      return assert(values.failures == i - 1 and values.accept and values.reject and values)
    end)
  end, path, rows)
end

return calibration
