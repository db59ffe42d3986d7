-- Explains a report's technical terms, each once, at the end of the first section whose tables use it.
local glossary = {}

local TERMS = {
  {
    term = "calibrated",
    meaning = "Calibrated bounds are likelihood-ratio bounds that have been corrected for the size of the sample, so "
      .. "that each misses the truth about as often as its confidence says. With few failures they are wider than the "
      .. "usual normal-approximation (Fisher) bounds, which miss more often than they say.",
  },
  {
    term = "credible",
    meaning = "Credible bounds come from the data and a prior. The true value lies within them with the stated "
      .. "probability if the prior is right. They are not confidence bounds, which need no prior.",
  },
}

local function uses(section, term)
  for _, block in ipairs(section.blocks) do
    if block.title and block.title:find(term, 1, true) then return true end
  end
  return false
end

--- Adds the explanations to a document.
---@param document Document
function glossary.explain(document)
  for _, entry in ipairs(TERMS) do
    for _, section in ipairs(document.sections) do
      if uses(section, entry.term) then
        table.insert(section.blocks, { text = entry.meaning })
        break
      end
    end
  end
end

return glossary
