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

-- For each plot, the texts that touch another or leave the picture. A box is taken a little inside its line's height,
-- which includes blank space above and below the letters.
local OVERLAP_PROBE = [[<script>
const faults = [], figures = [...document.querySelectorAll("figure")];
for (const figure of figures) {
  const plot = figure.querySelector("svg"), outer = plot.getBoundingClientRect();
  const texts = [...plot.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
  const report = what => faults.push(figure.querySelector("figcaption").textContent + ": " + what);
  texts.forEach(([name, box], i) => {
    if (box.left < outer.left - 1 || box.right > outer.right + 1 || box.top < outer.top - 1 ||
        box.bottom > outer.bottom + 1) report(name + " leaves the plot");
    for (const [other, its] of texts.slice(0, i))
      if (Math.min(box.right, its.right) - Math.max(box.left, its.left) > 0 &&
          Math.min(box.bottom, its.bottom) - Math.max(box.top, its.top) > 1) report(name + " touches " + other);
  });
}
document.body.textContent = JSON.stringify({ plots: figures.length, faults });
</script>]]

-- For a table, the cells in which a word is divided between two lines.
local WRAP_PROBE = [[<script>
const divided = [...document.querySelectorAll("td, th")].filter(cell => cell.firstChild &&
  [...cell.textContent.matchAll(/\w+/g)].some(word => {
    const range = new Range();
    range.setStart(cell.firstChild, word.index);
    range.setEnd(cell.firstChild, word.index + word[0].length);
    return range.getClientRects().length > 1;
  }));
document.body.textContent = JSON.stringify(divided.map(cell => cell.textContent));
</script>]]

-- Opens a page with a probe appended, and gives what the probe found.
local function probed(folder, page, probe, width)
  support.write(folder .. "/probed.html", page:gsub("<meta.http%-equiv[^\n]*", "") .. probe)
  local arguments = ('--window-size=%d,900 --dump-dom "file://$PWD/probed.html"'):format(width or 900)
  local seen = chromium(folder, arguments):match("<body>(.*)</body>")
  return (require("dkjson").decode((seen:gsub("&(%l+);", { lt = "<", gt = ">", amp = "&" }))))
end

describe("plots in Chromium #once", function()
  it("have no text that overlaps or leaves them, in any example or any function's example", function()
    local folder, root = support.folder(), support.quote(support.root)
    support.succeeds(
      table.concat({
        ("cp -r %s/examples . && cd examples"):format(root),
        "lifetest new_lot.csv --plan > new_lot.lua",
        "lifetest ovens.csv --set use=60 --set unit=celsius --plan > ovens.lua",
        ("lifetest %s/tests/support/gallery.lua ../gallery.html %s %s %s"):format(
          root,
          "$(find . -name '*.lua' ! -path '*/hosts/*' ! -name acceptance.lua)",
          root .. "/docs/reference/*.md",
          root .. "/tests/support/awkward_plots.lua"
        ),
      }, " && "),
      folder
    )
    local seen = probed(folder, support.read(folder .. "/gallery.html"), OVERLAP_PROBE)
    assert.same({}, seen.faults)
    assert.is_true(seen.plots > 200)
  end)

  it("would be caught if they had", function()
    local texts = '<text x="5" y="20">1,000</text><text x="25" y="22">2,000</text><text x="90" y="40">3,000</text>'
    local page = '<body><figure><figcaption>A</figcaption><svg width="99" height="50">' .. texts .. "</svg></figure>"
    assert.same(
      { "A: 2,000 touches 1,000", "A: 3,000 leaves the plot" },
      probed(support.folder(), page, OVERLAP_PROBE).faults
    )
  end)
end)

describe("the HTML report in Chromium #once", function()
  it("is one page with its plots, no script or request, and users' text as text", function()
    local name = '<img src=x onerror="alert(1)"> & </h1><script>'
    local folder = support.folder {
      ["plan.lua"] = ("dofile(%q) plans()[1].name = %q"):format(support.root .. "/examples/bearing_seal.lua", name),
    }
    support.succeeds("lifetest plan.lua --report report.html", folder)
    local report = support.read(folder .. "/report.html")
    lacks(report, "://", "<link", "url(")
    local seen = probed(folder, report, PROBE)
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

  it("divides no word of a table, even in a narrow window", function()
    local rows = { "hours,supplier" }
    for i = 1, 12 do
      rows[i + 1] = ("%d,%s"):format(
        90 + 37 * i,
        i % 2 == 0 and "Hydraulikwerke Brandenburg" or "Polytetrafluoroethylene"
      )
    end
    local folder = support.folder { ["lots.csv"] = table.concat(rows, "\n") }
    support.succeeds("lifetest lots.csv --report report.html", folder)
    assert.same({}, probed(folder, support.read(folder .. "/report.html"), WRAP_PROBE, 500))
  end)
end)
