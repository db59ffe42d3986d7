-- A judge applies one kind of test to a run (see likelihood_judge.lua), and a maker creates that judge and the log's
-- header rows for it. This file finds the maker, from the test itself or from the header of a log that it began.
local demonstration = require "lifetest.run.demonstration"
local design = require "lifetest.run.design"
local errors = require "lifetest.base.errors"
local header = require "lifetest.run.header"
local judges = require "lifetest.run.judges"
local lazy = require "lifetest.base.lazy"
local calibration = require "lifetest.log.calibration"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local prst = lazy.module "lifetest.design.prst"
local scorecard_judge = lazy.module "lifetest.run.scorecard"
local sequential = lazy.module "lifetest.design.sequential"

local makers = {}

-- A scorecard needs no calibration, so its rows are all of its test.
local function scorecard_maker(test, stands, inspect_every)
  local stored = {
    stands = stands or test.stands or "planned",
    card = test.card,
    card_ages = test.card.ages,
    card_points = test.card.points,
    pass_fail = test.is_pass_fail or nil,
    true_risks = test.risks,
  }
  return {
    design = header.joined(
      header.rows { test = "scorecard" },
      header.of_terms(test._stated or test),
      header.rows(stored)
    ),
    make = function() return scorecard_judge(test, stands, inspect_every) end,
    calibration = function() return {} end,
  }
end

local function maker_of(class, test, stands, inspect_every)
  if class == "scorecard" then return scorecard_maker(test, stands, inspect_every) end
  if class == "demonstration" then return demonstration.maker(test, stands, inspect_every) end
  return judges[class](test, stands, inspect_every)
end

---@param test any
---@param stands integer?
---@param inspect_every number?
---@return JudgeMaker
function makers.of_test(test, stands, inspect_every)
  local class = types.class_of(test)
  return maker_of(class, test, stands, inspect_every) --[[@as JudgeMaker]]
end

-- Each function below makes a test again from a log's rows, for the kinds that store no prices. None of them simulates.
-- Where the rows are not enough, `given` supplies the rest: it is the test that is stated now.
local RESTORERS = { demonstration = demonstration.restored }

local function stated_in(rows)
  return {
    h0 = design.hypothesis(rows, "h0"),
    h1 = design.hypothesis(rows, "h1"),
    producer_risk = header.number(rows, "producer_risk"),
    consumer_risk = header.number(rows, "consumer_risk"),
    bounds = header.text(rows, "bounds"),
  }
end

function RESTORERS.sequential(rows)
  local fields = stated_in(rows)
  fields.max_units = header.number(rows, "max_units")
    or header.text(rows, "max_units") == "expected" and "expected"
    or nil
  local test = (fields.h0._parts or fields.h1._parts) and tables.merge(fields, { steps = {} })
    or sequential.sequential(fields)
  test._time_factor = header.number(rows, "time_factor")
  return test
end

function RESTORERS.scorecard(rows)
  return tables.merge(stated_in(rows), {
    card = assert(design.card(rows)),
    risks = assert(header.numbers(rows, "true_risks")),
    stands = header.number(rows, "stands"),
    inspect_every = header.number(rows, "inspect_every"),
    is_pass_fail = header.text(rows, "pass_fail") == "true",
  })
end

function RESTORERS.prst(rows)
  local fields, max_time = stated_in(rows), header.number(rows, "max_time")
  if fields.bounds == "table" then
    fields.bounds, fields.table = nil, calibration.parse_boundaries("", header.named(rows, "table"))
    fields.table = tables.map(
      fields.table,
      function(row)
        return { failures = row.failures, accept = row.accept, reject = row.reject > 0 and row.reject or nil }
      end
    )
    table.insert(fields.table, { failures = #fields.table, reject = max_time })
  elseif fields.bounds == "exact" then
    fields.max_time = max_time
  end
  return prst.prst(fields)
end

--- The judge of the test that a log began with.
---@param contents Log
---@param path string
---@param given any the test that is stated now, if there is one
---@return Judge
function makers.restored_judge(contents, path, given)
  local rows, kind = contents.header, header.text(contents.header, "test")
  local judge = judges.restored(rows, path)
  if judge then return judge end
  local is_whole, test = pcall(RESTORERS[kind], rows, given)
  if is_whole and not test then
    errors.fail(
      "log_mismatch",
      "log_file %s: it belongs to another design, or its plan was not given. A %s in a log of format 3 can be resumed "
        .. "only with the requirement and the confidence that it began with",
      path,
      kind
    )
  elseif not is_whole then
    design.refuse_damaged(path)
  end
  local maker = maker_of(kind, test, header.number(rows, "stands"), header.number(rows, "inspect_every"))
  return maker.make(contents.calibration, path)
end

return makers
