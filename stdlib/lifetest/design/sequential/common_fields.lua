-- Fields that the tests of two hypotheses declare alike.
local hypotheses = require "lifetest.design.rig.hypotheses"
local types = require "lifetest.base.types"

local common = {}

common.h0 = { "h0", types.life, "The life of a product that should be accepted.", required = true }
common.h1 = { "h1", types.life, "The life of one that should be rejected.", required = true }
common.any_h0 =
  { "h0", hypotheses.H0, "The life of a product that should be accepted: known, a set, or fitted.", required = true }
common.any_h1 = {
  "h1",
  hypotheses.H1,
  "The life of a product that should be rejected. A function gives it from h0.",
  required = true,
}
common.overall = {
  {
    "overall_risks",
    "table?",
    "If h0 or the acceleration is an estimate: the two risks averaged over the true lives that the data allow.",
  },
  { "assumption", "string?", "What `risks` then take for granted." },
}
common.PRODUCER, common.CONSUMER =
  "The chance of rejecting when h0 is true.", "The chance of accepting when h1 is true."
common.refused = {
  alpha = "the papers' alpha is producer_risk",
  beta = "the papers' beta or gamma is consumer_risk",
  gamma = "the papers' gamma or beta is consumer_risk",
}
common.life = { "life", types.life, "The true life." }
local stated = {
  { "h0", "distribution|life_set", "As given." },
  { "h1", "distribution|life_set", "As given." },
  { "producer_risk", "number?", "As stated." },
  { "consumer_risk", "number?", "As stated." },
  { "bounds", "string", "The kind of bounds." },
  {
    "risks",
    "table",
    "`producer` and `consumer`: the true risks if the hypotheses are right, and the worst over a set.",
  },
  common.overall[2],
}
--- The fields of a test's result, after those that state its problem.
---@param fields Field[]
---@return Field[]
function common.after_stated(fields) return table.move(fields, 1, #fields, #stated + 1, { table.unpack(stated) }) end

return common
