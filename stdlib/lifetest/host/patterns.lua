-- Lua's pattern matcher backtracks inside one C call, where a time limit cannot stop it. So a match that could take
-- long is first rehearsed by a matcher written in Lua, which takes the same steps far more slowly and can be stopped.
-- If the rehearsal ends within the limit, so will the real match.
local patterns = {}

local find, sub, byte, gsub = string.find, string.sub, string.byte, string.gsub

local QUICK_STEPS = 3e7

-- The end of the single-character class at `at`, or nil if the pattern is malformed.
local function class_end(pattern, at)
  local first = sub(pattern, at, at)
  if first ~= "[" then return first == "%" and (at < #pattern and at + 1 or nil) or first ~= "%" and at or nil end
  at = at + (sub(pattern, at + 1, at + 1) == "^" and 2 or 1)
  repeat
    if at > #pattern then return nil end
    at = at + (sub(pattern, at, at) == "%" and 2 or 1)
  until sub(pattern, at, at) == "]"
  return at
end

-- The bytes that a class accepts, as Lua's own matcher tells them.
local function members_of(class)
  local is_literal = #class == 1 and class ~= "."
  return setmetatable({}, {
    __index = function(members, code)
      members[code] = is_literal and code == byte(class) or not is_literal and find(string.char(code), class) ~= nil
      return members[code]
    end,
  })
end

local function parse(pattern)
  local items, at, open, captures = {}, 1, {}, 0
  while at <= #pattern do
    local one, two, item, stop = sub(pattern, at, at), sub(pattern, at, at + 1), {}, at
    if one == "(" then
      captures = captures + 1
      open[#open + 1], item.opens = captures, captures
    elseif one == ")" then
      item.closes = table.remove(open) or 0
    elseif one == "$" and at == #pattern then
      item.is_end = true
    elseif two == "%b" then
      item.balance, stop = { byte(pattern, at + 2, at + 3) }, at + 3
    elseif find(two, "^%%%d") then
      item.repeats, stop = byte(two, 2) - byte("0"), at + 1
    else
      local start = two == "%f" and at + 2 or at
      local last = class_end(pattern, start)
      if not last then break end -- the real matcher raises an error when it reaches this
      stop = last
      item[two == "%f" and "frontier" or "members"] = members_of(sub(pattern, start, stop))
      item.times = item.members
        and find(sub(pattern, stop + 1, stop + 1), "[*+?-]")
        and sub(pattern, stop + 1, stop + 1)
      stop = stop + (item.times and 1 or 0)
    end
    items[#items + 1], at = item, stop + 1
  end
  return items
end

local match

local function match_repeated(state, item, index, at)
  local subject, most = state.subject, 0
  local function fits(offset) return at + offset <= #subject and item.members[byte(subject, at + offset)] end
  if item.times == "-" then
    repeat
      local stop = match(state, index + 1, at + most)
      if stop then return stop end
      most = most + 1
    until not fits(most - 1)
    return nil
  end
  while fits(most) and (most == 0 or item.times ~= "?") do
    most = most + 1
  end
  for count = most, item.times == "+" and 1 or 0, -1 do
    local stop = match(state, index + 1, at + count)
    if stop then return stop end
  end
  return nil
end

local function past_balance(subject, at, pair)
  local depth = 1
  for position = at + 1, byte(subject, at) == pair[1] and #subject or 0 do
    local code = byte(subject, position)
    depth = depth + (code == pair[2] and -1 or code == pair[1] and 1 or 0)
    if depth == 0 then return position + 1 end
  end
  return nil
end

-- The position after a match of the items from `index` on, or nil.
function match(state, index, at)
  local item, subject = state.items[index], state.subject
  if not item then return at end
  if item.times then return match_repeated(state, item, index, at) end
  if item.opens then state.starts[item.opens] = at end
  if item.closes then state.stops[item.closes] = at end
  if item.members then at = at <= #subject and item.members[byte(subject, at)] and at + 1 end
  if item.is_end then at = at > #subject and at end
  if item.balance then at = past_balance(subject, at, item.balance) end
  if item.frontier then
    at = not item.frontier[at > 1 and byte(subject, at - 1) or 0] and item.frontier[byte(subject, at) or 0] and at
  end
  if item.repeats then
    local captured = sub(subject, state.starts[item.repeats] or 1, (state.stops[item.repeats] or 1) - 1)
    at = sub(subject, at, at + #captured - 1) == captured and at + #captured
  end
  if not at then return nil end
  return match(state, index + 1, at)
end

-- Tries each start from `at`, up to the first match or for all of them.
local function rehearse(subject, pattern, at, is_anchored, finds_all)
  local state, last_stop =
    { subject = subject, items = parse(is_anchored and sub(pattern, 2) or pattern), starts = {}, stops = {} }, nil
  while at <= #subject + 1 do
    local stop = match(state, 1, at)
    if is_anchored or stop and not finds_all then return end
    if stop and stop ~= last_stop then
      at, last_stop = stop, stop
    else
      at = at + 1
    end
  end
end

local choices = setmetatable({}, { __mode = "v" })

local function could_be_long(subject, pattern, is_plain)
  if not is_plain then
    choices[pattern] = choices[pattern]
      or { select(2, gsub(pattern, "[*+?-]", "")) + select(2, gsub(pattern, "%%[b1-9]", "")) }
  end
  local counted = not is_plain and choices[pattern] or { 0 }
  return (#subject + 1.0) ^ (counted[1] + 1) * (#pattern + 1) > QUICK_STEPS * (counted[1] == 0 and 100 or 1)
end

--- Wraps find, match, gmatch and gsub, so that each rehearses a match that could take long.
---@param library table<string, function> the string library
function patterns.guard(library)
  for name, finds_all in pairs { find = false, match = false, gmatch = true, gsub = true } do
    local real = library[name]
    library[name] = function(subject, pattern, ...)
      local is_plain = name == "find" and select(2, ...)
      if type(subject) == "string" and type(pattern) == "string" and could_be_long(subject, pattern, is_plain) then
        local start = name ~= "gsub" and math.tointeger(tonumber((...) or 1)) or 1
        local searched = is_plain and gsub(pattern, "%W", "%%%0") or pattern
        rehearse(
          subject,
          searched,
          math.max(1, start < 0 and #subject + start + 1 or start),
          name ~= "gmatch" and sub(searched, 1, 1) == "^",
          finds_all
        )
      end
      return real(subject, pattern, ...)
    end
  end
end

return patterns
