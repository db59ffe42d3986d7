local support = require "support"
local contains, lacks = support.contains, support.lacks

-- Appended to a copy of the report, without its security policy: what the browser made of the page.
local PROBE = [[<script>
const plots = [...document.querySelectorAll("figure > svg")];
const escapes = plots.flatMap(plot => [...plot.querySelectorAll("text")].filter(text => {
  const inner = text.getBoundingClientRect(), outer = plot.getBoundingClientRect();
  return inner.left < outer.left - 1 || inner.right > outer.right + 1 || inner.bottom > outer.bottom + 1;
}));
document.body.textContent = JSON.stringify({
  heading: document.querySelector("h1").textContent, lead: document.querySelector(".lead p").textContent,
  plots: plots.filter(plot => plot.getBoundingClientRect().height > 200).length, labels_outside: escapes.length,
  scripts: document.scripts.length - 1, requests: performance.getEntriesByType("resource").length,
  is_too_wide: document.documentElement.scrollWidth > innerWidth,
});
</script>]]

local function chromium(folder, arguments)
  local options = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    .. "--disable-component-update "
    .. '--disable-sync --user-data-dir="$PWD/profile" $([ "$(id -u)" = 0 ] && echo --no-sandbox) '
  return support.succeeds(
    'timeout 120 "$(command -v chromium || command -v chromium-browser)" ' .. options .. arguments,
    folder
  )
end

describe("the HTML report in Chromium #once", function()
  it("is one page with its plots, no script or request, and users' text as text", function()
    local name = '<img src=x onerror="alert(1)"> & </h1><script>'
    local folder = support.folder {
      ["plan.lua"] = ("dofile(%q) plans()[1].name = %q"):format(support.root .. "/examples/bearing_seal.lua", name),
    }
    support.succeeds("lifetest plan.lua --report report.html", folder)
    local report = support.read(folder .. "/report.html")
    lacks(report, "://", "<link", "url(")
    support.write(folder .. "/probed.html", report:gsub("<meta.http%-equiv[^\n]*", "") .. PROBE)
    local seen =
      chromium(folder, '--window-size=900,900 --dump-dom "file://$PWD/probed.html"'):match("<body>(.*)</body>")
    seen = require("dkjson").decode((seen:gsub("&(%l+);", { lt = "<", gt = ">", amp = "&" })))
    contains(seen.lead, "Accept: after")
    assert.same({
      heading = name,
      lead = seen.lead,
      plots = 8,
      labels_outside = 0,
      scripts = 0,
      requests = 0,
      is_too_wide = false,
    }, seen)
    chromium(folder, '--print-to-pdf=report.pdf "file://$PWD/report.html"')
    contains(support.read(folder .. "/report.pdf"), "%PDF")
  end)
end)
