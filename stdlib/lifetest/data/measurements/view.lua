local blocks = require "lifetest.render.blocks"
local measurements = require "lifetest.data.measurements"

---@param self Measurements
---@return Block[]
local function view(self)
  local source = self.source or {}
  return {
    blocks.facts {
      { "measurements", measurements.summary(self) },
      { "stresses", self.stresses[1] and table.concat(self.stresses, ", ") },
      { "file", source.path },
      { "read as", source.reading },
    },
  }
end

return { measurements = view, summary = measurements.summary, labels = { measurements = measurements.summary } }
