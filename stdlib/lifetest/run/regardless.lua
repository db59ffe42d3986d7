-- What is still true of a run that has left its plan. By Ville's inequality a likelihood ratio reaches a bound B no
-- more often than 1 / B, whatever units were run and however often they were looked at. That holds provided that the
-- ages are true, and that no unit was withdrawn because it was about to fail.
local core = require "lifetest.core"
local entries = require "lifetest.log.entries"
local timeline = require "lifetest.log.timeline"

-- The ages between which each failure that was entered with no age can have happened, by its event.
local function doubtful_ages(run)
  local ages, step = {}, 0
  for _, event in ipairs(run.events) do
    step = event.event == "advance" and event.time > 0 and event.time or step
    ages[event] = event.has_no_age and math.max(0, event.time - step) or nil
  end
  return ages
end

local function weigh(run, risks)
  local rig, earliest = run._timeline, doubtful_ages(run)
  local sets, factor, evidence = rig.judge.study.sets, rig.judge.factor or 1, nil
  for _, unit in ipairs(rig.units) do
    local from, to = entries.known_ages(rig, unit)
    from = unit.ended and earliest[unit.ended.event] or from
    if unit.ended and (from > 0 or to < math.huge) then
      evidence = core.add_evidence(sets, evidence, from > 0 and factor * from or -math.huge, factor * to, true)
    end
  end
  local rule = { producer = risks.producer, consumer = risks.consumer, factor = factor }
  return core.look(sets, rule, evidence, rig.cohorts, rig.clock)
end

---@param run TestRun
---@return { decision: string, producer: number?, consumer: number }?
return function(run)
  local judge, stated = run._timeline.judge, run.design
  if run.kind == "demonstration" and run.departures[1].code ~= "found_at_visit" then
    return { decision = run.decision, consumer = (run.overall_risks or run.risks).consumer }
  end
  if not judge.study or judge.groups or timeline.is_held(run._timeline) then return nil end
  local risks =
    { producer = stated.producer_risk or run.risks.producer, consumer = stated.consumer_risk or run.risks.consumer }
  return { decision = weigh(run, risks).decision, producer = risks.producer, consumer = risks.consumer }
end
