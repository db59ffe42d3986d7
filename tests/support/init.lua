-- What the specs share.
local assert = require "luassert"
local lt = require "lifetest"

local support = {}

function support.quote(text) return "'" .. tostring(text):gsub("'", "'\\''") .. "'" end

local function output_of(command)
  -- The sanitizer that is preloaded into this Lua must not reach other programs.
  local pipe = io.popen("unset LD_PRELOAD; " .. command)
  local text = pipe:read("a")
  local _, how, status = pipe:close()
  return text, how == "signal" and 128 + status or status
end

support.root = output_of("pwd"):gsub("\n", "")
support.build = output_of("realpath " .. support.quote(os.getenv("LIFETEST_BUILD") or "build")):gsub("\n", "")
support.program = support.quote(support.build .. "/lifetest")

local scratch, folders = support.build .. "/scratch", 0
output_of(("rm -rf %s; mkdir -p %s"):format(support.quote(scratch), support.quote(scratch)))

function support.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

--- All the chapters of the language reference, as one text.
function support.reference() return output_of("cat docs/reference/*.md") end

function support.write(path, text, mode)
  local file <close> = assert(io.open(path, mode or "wb"))
  file:write(text)
  return path
end

--- A new folder that holds the given files.
function support.folder(files)
  folders = folders + 1
  local folder = scratch .. "/" .. folders
  output_of("mkdir " .. support.quote(folder))
  for name, text in pairs(files or {}) do
    if name:find("/") then output_of("mkdir -p " .. support.quote(folder .. "/" .. name:match("^(.*)/"))) end
    support.write(folder .. "/" .. name, text)
  end
  return folder
end

--- Runs a shell command in which `lifetest` is the program. Gives { out, err, status }.
function support.shell(command, folder)
  local errors = scratch .. "/stderr"
  local out, status = output_of(
    ("PATH=%s:$PATH XDG_STATE_HOME=%s; export XDG_STATE_HOME; cd %s && { %s\n} </dev/null 2>%s"):format(
      support.quote(support.build),
      support.quote(scratch),
      support.quote(folder or support.root),
      command,
      support.quote(errors)
    )
  )
  return { out = out, err = support.read(errors), status = status }
end

--- The same for a command that must succeed. Gives its output.
function support.succeeds(command, folder)
  local ran = support.shell(command, folder)
  assert(ran.status == 0, ("%s\nexited with %s:\n%s%s"):format(command, ran.status, ran.out, ran.err))
  return ran.out
end

function support.lines_of(command)
  local lines = {}
  for line in support.succeeds(command):gmatch("[^\n]+") do
    lines[#lines + 1] = line
  end
  return lines
end

local function compare(expected, actual, allowed)
  if type(expected) == "table" then
    assert.equal(#expected, #actual)
    for i, one in ipairs(expected) do
      compare(one, actual[i], allowed)
    end
  else
    -- An infinite value has no neighbours: any share of it is infinite too.
    local is_close = math.abs(expected) < math.huge and math.abs(actual - expected) <= allowed(expected)
    assert(expected == actual or is_close, ("expected %.15g, got %.15g"):format(expected, actual))
  end
end

--- Numbers, or lists of them, agree to a relative tolerance.
function support.near(expected, actual, tolerance)
  compare(expected, actual, function(value) return (tolerance or 1e-9) * math.abs(value) end)
end

function support.within(expected, actual, tolerance)
  compare(expected, actual, function() return tolerance end)
end

function support.contains(text, ...)
  for _, part in ipairs { ... } do
    assert(text:find(part, 1, true), ("%q is not in:\n%s"):format(part, text:sub(1, 2000)))
  end
end

function support.lacks(text, ...)
  for _, part in ipairs { ... } do
    assert(not text:find(part, 1, true), ("%q is in:\n%s"):format(part, text:sub(1, 2000)))
  end
end

--- The call raises one of the product's own messages, with each of the given parts.
function support.refuses(action, ...)
  local succeeded, message = pcall(action)
  assert(not succeeded, "it was accepted")
  support.lacks(message, "attempt to", "bad argument")
  support.contains(message, ...)
end

function support.warnings(result) return table.concat(result.warnings, "\n") end

function support.with(fields, changes)
  local merged = {}
  for _, source in ipairs { fields, changes or {} } do
    for key, value in pairs(source) do
      merged[key] = value ~= support.none and value or nil
    end
  end
  return merged
end

support.none = {}

--- The hypotheses of the steel paper's Table I.
function support.steel(changes)
  return support.with({
    h0 = lt.weibull { shape = 2.5, scale = 2.5e6 },
    h1 = lt.weibull { shape = 1.5, scale = 2e6 },
    producer_risk = 0.05,
    consumer_risk = 0.1,
  }, changes)
end

support.steel_lives = {
  2467263.2,
  1574362.1,
  2010281.3,
  2361826.1,
  1016274.8,
  2605312.2,
  2663115.0,
  -- The paper prints seven. These five are recovered from the statistic in its Table II.
  2184033.8,
  2722714.6,
  2848939.1,
  2284819.5,
  3431503.6,
}

return support
