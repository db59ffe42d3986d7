-- How each family's parameters map to the core's: `mu` places the life, and `spread` is sigma or the gamma's shape.

---@class Parameter
---@field name string
---@field to fun(value: number): number converts the user's value to the core's
---@field from fun(value: number): number
---@field reverses boolean? the user's value falls as the core's value rises

---@class Family
---@field name string
---@field title string
---@field mu Parameter
---@field spread Parameter?
---@field has_location boolean?
---@field has_no_paper boolean? its spread is no scale of the log life, so no axis makes all its members straight
---@field is_compound boolean? it stands for a life made of others
---@field paper Family? the family on whose probability paper a compound life is drawn
---@field is_linear boolean? mu and sigma are times, not logarithms

local function same(x) return x end
local function reciprocal(x) return 1 / x end
local function plain(name) return { name = name, to = same, from = same } end
local function logged(name) return { name = name, to = math.log, from = math.exp } end
local shape = { name = "shape", to = reciprocal, from = reciprocal, reverses = true }

---@class Families each family by its name, and all of them as a list
---@field [integer] Family
---@field [string] Family
---@field COMPOUND_TITLES table<string, string>
local families = {
  { name = "weibull", title = "Weibull", mu = logged("scale"), spread = shape, has_location = true },
  { name = "lognormal", title = "lognormal", mu = plain("mu"), spread = plain("sigma"), has_location = true },
  { name = "inverse_weibull", title = "inverse Weibull", mu = logged("scale"), spread = shape, has_location = true },
  { name = "loglogistic", title = "loglogistic", mu = logged("scale"), spread = shape, has_location = true },
  {
    name = "gamma",
    title = "gamma",
    mu = logged("scale"),
    spread = plain("shape"),
    has_location = true,
    has_no_paper = true,
  },
  { name = "exponential", title = "exponential", mu = logged("mean") },
  { name = "normal", title = "normal", mu = plain("mean"), spread = plain("sd"), is_linear = true },
}

for _, family in ipairs(families) do
  families[family.name] = family
end

--- Of the lives that are made of others.
families.COMPOUND_TITLES = {
  series = "series",
  mixture = "mixture",
  limited = "limited population",
  remaining = "remaining life",
  profile = "life under a profile",
  crossing = "life to a threshold",
}

return families
