-- What the program or an embedding host shares with the plans that its scripts declare.

---@alias Globals table<string, any>

return {
  plans = nil, ---@type Plan[]? nil under a stock Lua, where nothing runs them and nothing need keep them
  requiring = 0, -- above 0 while a required file runs; the plans that it declares are templates, and are not run
  required = {}, ---@type table<string, boolean> the names of the files beside scripts that require has run
  owns_process = false,
  results = nil, ---@type Result[]? the latest that scripts were given, if a report may want them
  has_no_script = false, -- true when a data file is analysed directly, so that advice names flags and not Lua fields
  warn = nil, ---@type fun(text: string, code: string?)? how the program or the host shows a warning
  on_missing_field = nil, ---@type fun(owner: Result, name: string)? told when a result is asked for a field that is nil
  globals = nil, ---@type Globals? those of scripts
}
