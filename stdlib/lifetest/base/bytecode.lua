-- Finds what a function's calls were given, from its Lua 5.4 bytecode. An undefined name is nil, and a nil field is no
-- field, so by the time of the call `side = lower` has left no other trace. The format is that of Lua's ldump.c and
-- lopcodes.h, which is the same in every 5.4 release.

---@class GlobalRead a global whose value goes straight into a call
---@field name string
---@field upvalue integer which of the function's upvalues holds its globals
---@field key string? the field that it is given for
---@field callee string? the name that is called, unless that is a local

---@class RepeatedField a field that one table constructor gives twice
---@field key string
---@field lines integer[] where it is given first, and again
---@field callee string?

---@class WrittenField a field or an item of a table, as the script wrote it
---@field line integer
---@field inner table<string|integer, WrittenField>? its own fields, if it is a table

---@class LineFacts
---@field reads GlobalRead[]
---@field repeats RepeatedField[]
---@field arguments { callee: string?, inner: table<string|integer, WrittenField> }[] the tables given to its calls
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
  local found = { constants = {}, absolute_lines = {}, upvalues = {}, locals = {} }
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
  for i = 1, size() do
    text()
    local first = size()
    found.locals[i] = { first = first, beyond = size() }
  end
  for i = 1, size() do
    found.upvalues[i] = text()
  end
  return found, at
end

-- Returns the global variables that a register's value was read from. What is known of a register is a table: { read }
-- for a global, { reads } for a table that holds globals, { name } for another named value, or { text } for a string.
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

-- The locals that are alive take the lowest registers. A table in a higher one is still being constructed.
local function is_local(found, register)
  local alive = 0
  for _, variable in ipairs(found.locals) do
    if variable.first <= found.pc and found.pc < variable.beyond then alive = alive + 1 end
  end
  return register < alive
end

-- Notes the line at which the table in register `a` gets a field, and whether its constructor has given that already.
local function note_field(found, registers, a, key, source)
  local holder, value = registers[a], source and registers[source] or {}
  if not (holder and holder.inner and key) then return end
  local earlier, line = holder.inner[key], source and found.written_at[source] or found.line
  if earlier and found.is_new_table[a] and not is_local(found, a) then
    table.insert(holder.repeats, { key = key, lines = { earlier.line, line } })
  end
  holder.inner[key] = { line = line, inner = value.inner }
  table.move(value.repeats or {}, 1, #(value.repeats or {}), #holder.repeats + 1, holder.repeats)
end

local function global(found, upvalue, name)
  return name and found.upvalues[upvalue] == "_ENV" and { name = name, read = { name = name, upvalue = upvalue } }
    or { name = name }
end

local function note_call(facts, registers, a, count)
  local callee = (registers[a] or {}).name
  for argument = a + 1, a + count - 1 do
    local given = registers[argument] or {}
    for _, read in ipairs(reads_in(given)) do
      table.insert(facts.reads, { name = read.name, upvalue = read.upvalue, key = read.key, callee = callee })
    end
    for _, repeated in ipairs(given.repeats or {}) do
      table.insert(facts.repeats, { key = repeated.key, lines = repeated.lines, callee = callee })
    end
    facts.arguments[#facts.arguments + 1] = given.inner and { callee = callee, inner = given.inner }
  end
end

-- Updates what is known of the registers after one instruction. After `x or y` or any arithmetic, a register's value is
-- unknown.
local function follow(found, registers, instruction, facts_at)
  local op, a, is_constant = instruction & 0x7f, instruction >> 7 & 0xff, instruction >> 15 & 1 == 1
  local b, c, constants, known = instruction >> 16 & 0xff, instruction >> 24, found.constants, nil
  if op == SETFIELD or op == SETTABLE then
    local key, source = op == SETFIELD and constants[b] or (registers[b] or {}).text, not is_constant and c or nil
    note_field(found, registers, a, key, source)
    return put(registers[a], source and registers[source], key)
  elseif op == SETLIST then
    -- A count of 0 means that the last item is a call. In a long list the items' numbers do not fit the instruction.
    for item = a + 1, b > 0 and a + b or found.last_call - 1 do
      note_field(found, registers, a, not is_constant and c + item - a or nil, item)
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
    known = op == NEWTABLE and { reads = {}, inner = {}, repeats = {} }
      or op == GETFIELD and { name = constants[c] }
      or op == LOADK and { text = constants[instruction >> 15] }
      or op == GETUPVAL and { upvalue = b + 1 }
      or op == MOVE and (registers[b] or {}).reads and registers[b]
      or nil
  end
  registers[a], found.written_at[a], found.is_new_table[a] = known, found.line, op == NEWTABLE
end

--- Takes a function as string.dump gives it. Returns, for each line that has a call, the globals that were read for it,
--- the fields that were given twice, and its arguments.
---@param dump string
---@return table<integer, LineFacts>
return function(dump)
  local by_line, registers, jumped = {}, {}, false
  if dump:sub(1, #HEADER) ~= HEADER or dump:sub(13, 15) ~= "\4\8\8" then return by_line end
  local found = read_function(dump, HEADER_SIZE + 1)
  local line = found.first_line
  local function facts_at()
    by_line[line] = by_line[line] or { reads = {}, repeats = {}, arguments = {}, methods = {} }
    return by_line[line]
  end
  found.tables, found.last_call, found.written_at, found.is_new_table = {}, 0, {}, {}
  for pc = 0, found.lines and found.size - 1 or -1 do
    local instruction, step =
      string.unpack("=I4", dump, found.code + 4 * pc), string.unpack("i1", dump, found.lines + pc)
    line = step == ABSOLUTE_LINE and found.absolute_lines[pc] or line + step
    found.pc, found.line = pc, line
    follow(found, registers, instruction, facts_at)
    -- The second half of `x or y` is read only if the first is nil.
    local a = instruction >> 7 & 0xff
    if jumped and (registers[a] or {}).read then registers[a] = { name = registers[a].name } end
    jumped = instruction & 0x7f == JMP
  end
  return by_line
end
