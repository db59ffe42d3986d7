-- What is still true of a run that has left its plan. By Ville's inequality a likelihood ratio reaches a bound B no
-- more often than 1 / B, whatever units were run and however often they were looked at. That holds provided that the
-- ages are true, and that no unit was withdrawn because it was about to fail.
local entries = require "lifetest.log.entries"
local likelihood = require "lifetest.run.likelihood_judge"
local timeline = require "lifetest.log.timeline"

-- If failures with no age were plainly found at visits, each of them can have happened at any age since the visit
-- before. The result has the earliest such age for each of their events.
local function earliest_ages(run)
  local ages, step = {}, 0
  if run.departures[1].code ~= "found_at_visit" then return ages end
  for _, event in ipairs(run.events) do
    step = event.event == "advance" and event.time > 0 and event.time or step
    ages[event] = event.has_no_age and math.max(0, event.time - step) or nil
  end
  return ages
end

-- A test that counts units, and not a likelihood, settles each doubt against the product. Its confidence then holds.
local function of_counting_test(run)
  if run.departures[1].code == "found_at_visit" then return nil end
  return { decision = run.decision, consumer = (run.overall_risks or run.risks).consumer }
end

---@param run TestRun
---@return { decision: string, producer: number?, consumer: number }?
return function(run)
  local rig, stated, earliest = run._timeline, run.design, earliest_ages(run)
  if not rig.judge.study then return of_counting_test(run) end
  if timeline.is_held(rig) then return nil end
  local risks =
    { producer = stated.producer_risk or run.risks.producer, consumer = stated.consumer_risk or run.risks.consumer }
  local standing = likelihood.regardless(rig.judge, rig, risks, function(unit)
    local from, to = entries.known_ages(rig, unit)
    return earliest[unit.ended.event] or from, to
  end)
  return standing and { decision = standing.decision, producer = risks.producer, consumer = risks.consumer }
end
