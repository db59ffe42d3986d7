-- The journal of a timeline. It holds the old value of everything that was changed, so changes can be taken back.
local journal = {}

--- Sets `target[key]`, and notes its old value.
---@param rig Timeline
---@param target table<any, any>
---@param key any
---@param value any
function journal.set(rig, target, key, value)
  local notes, size = rig.journal, rig.journal_size
  notes[size + 1], notes[size + 2], notes[size + 3] = target, key, target[key]
  rig.journal_size = size + 3
  target[key] = value
end

--- Takes back every change that was made since the journal had the given size.
---@param rig Timeline
---@param size integer
function journal.restore(rig, size)
  local notes = rig.journal
  for at = rig.journal_size - 2, size + 1, -3 do
    notes[at][notes[at + 1]] = notes[at + 2]
  end
  rig.journal_size = size
end

return journal
