-- Finds what a function's calls were given, from its Lua 5.4 bytecode. An undefined name is nil, and a nil field is no
-- field, so by the time of the call `side = lower` has left no other trace. The format is that of Lua's ldump.c and
-- lopcodes.h, which is the same in every 5.4 release.

---@class GlobalRead a global whose value goes straight into a call
---@field name string
---@field upvalue integer which of the function's upvalues holds its globals
---@field key string? the field that it is given for
---@field callee string? the name that is called, unless that is a local

---@class LineFacts
---@field reads GlobalRead[]
---@field methods table<string, boolean> the names that are called with a colon

local MOVE, LOADK, GETUPVAL, GETTABUP, GETTABLE, GETFIELD, SETTABUP, SETTABLE, SETFIELD =
  0, 3, 9, 11, 12, 14, 15, 16, 18
local NEWTABLE, SELF, JMP, TEST, CALL, TAILCALL, SETLIST, EXTRAARG = 19, 20, 56, 66, 68, 69, 78, 82
local EQ, SETUPVAL, SETI = 57, 10, 17
local HEADER, HEADER_SIZE, ABSOLUTE_LINE = "\27Lua\x54\0", 32, -128

local function read_function(dump, at)
  local function size()
    local value, byte = 0, 0
    while byte < 0x80 do
      byte, at = dump:byte(at), at + 1
      value = value << 7 | byte & 0x7f
    end
    return value
  end
  local function skip(bytes)
    at = at + bytes
    return at - bytes
  end
  local function text()
    local length = math.max(0, size() - 1)
    return dump:sub(skip(length), at - 1)
  end
  local found = { constants = {}, absolute_lines = {}, upvalues = {} }
  text()
  found.first_line = size()
  size()
  skip(3)
  found.size = size()
  found.code = skip(4 * found.size)
  for i = 0, size() - 1 do
    local kind = dump:byte(skip(1)) & 0xf
    if kind == 4 then
      found.constants[i] = text()
    elseif kind == 3 then
      skip(8)
    end
  end
  skip(3 * size())
  for _ = 1, size() do
    at = select(2, read_function(dump, at))
  end
  local line_count = size()
  found.lines = line_count > 0 and skip(line_count)
  for _ = 1, size() do
    local pc = size()
    found.absolute_lines[pc] = size()
  end
  for _ = 1, size() do
    text()
    size()
    size()
  end
  for i = 1, size() do
    found.upvalues[i] = text()
  end
  return found, at
end

-- What is known of a register: { read } for a global, { reads } for a table that holds some, or { name } or { text }.
local function reads_in(register) return register and (register.read and { register.read } or register.reads) or {} end

local function put(holder, register, key)
  if not (holder and holder.reads) then return end
  for _, read in ipairs(reads_in(register)) do
    table.insert(
      holder.reads,
      { name = read.name, upvalue = read.upvalue, key = read.key or register.read and key or nil }
    )
  end
end

local function global(found, upvalue, name)
  return name and found.upvalues[upvalue] == "_ENV" and { name = name, read = { name = name, upvalue = upvalue } }
    or { name = name }
end

local function note_call(facts, registers, a, count)
  for argument = a + 1, a + count - 1 do
    for _, read in ipairs(reads_in(registers[argument])) do
      table.insert(
        facts.reads,
        { name = read.name, upvalue = read.upvalue, key = read.key, callee = (registers[a] or {}).name }
      )
    end
  end
end

-- Follows one instruction. `x or y` and any arithmetic leave a register unknown.
local function follow(found, registers, instruction, facts_at)
  local op, a, is_constant = instruction & 0x7f, instruction >> 7 & 0xff, instruction >> 15 & 1 == 1
  local b, c, constants, known = instruction >> 16 & 0xff, instruction >> 24, found.constants, nil
  if op == SETFIELD or op == SETTABLE then
    return put(
      registers[a],
      not is_constant and registers[c] or nil,
      op == SETFIELD and constants[b] or (registers[b] or {}).text
    )
  elseif op == SETLIST then
    for item = a + 1, a + b do
      put(registers[a], registers[item])
    end
    return
  elseif op == SETTABUP then
    found.tables[constants[b]] = not is_constant and (registers[c] or {}).reads and registers[c] or nil
    return
  elseif op == JMP or op == EXTRAARG or op == SETUPVAL or op == SETI or op >= EQ and op < TEST then
    return
  elseif op == CALL or op == TAILCALL then
    note_call(facts_at(), registers, a, b > 0 and b or found.last_call - a)
    found.last_call = a
  elseif op == GETTABUP then
    known = found.tables[constants[c]] or global(found, b + 1, constants[c])
  elseif op == GETTABLE then -- a global, in a function with more than 255 constants
    known = global(found, (registers[b] or {}).upvalue, (registers[c] or {}).text)
  elseif op == SELF then
    known, registers[a + 1] = { name = is_constant and constants[c] or (registers[c] or {}).text }, nil
    facts_at().methods[known.name or ""] = true
  else
    known = op == NEWTABLE and { reads = {} }
      or op == GETFIELD and { name = constants[c] }
      or op == LOADK and { text = constants[instruction >> 15] }
      or op == GETUPVAL and { upvalue = b + 1 }
      or op == MOVE and (registers[b] or {}).reads and registers[b]
      or nil
  end
  registers[a] = known
end

--- The facts of each line that has a call.
---@param dump string
---@return table<integer, LineFacts>
return function(dump)
  local by_line, registers, jumped = {}, {}, false
  if dump:sub(1, #HEADER) ~= HEADER or dump:sub(13, 15) ~= "\4\8\8" then return by_line end
  local found = read_function(dump, HEADER_SIZE + 1)
  local line = found.first_line
  local function facts_at()
    by_line[line] = by_line[line] or { reads = {}, methods = {} }
    return by_line[line]
  end
  found.tables, found.last_call = {}, 0
  for pc = 0, found.lines and found.size - 1 or -1 do
    local instruction, step =
      string.unpack("=I4", dump, found.code + 4 * pc), string.unpack("i1", dump, found.lines + pc)
    line = step == ABSOLUTE_LINE and found.absolute_lines[pc] or line + step
    follow(found, registers, instruction, facts_at)
    -- The second half of `x or y` is read only if the first is nil.
    local a = instruction >> 7 & 0xff
    if jumped and (registers[a] or {}).read then registers[a] = { name = registers[a].name } end
    jumped = instruction & 0x7f == JMP
  end
  return by_line
end
