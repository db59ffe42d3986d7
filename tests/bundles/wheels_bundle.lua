-- The wheels need nothing but Python.
local support = require "support"
local contains, quote, succeeds = support.contains, support.quote, support.succeeds

local function tool(name) return quote((succeeds("scripts/tool " .. name):gsub("\n", ""))) end
local function wheel(pattern) return quote(support.root .. "/build/release") .. "/lifetest-*" .. pattern .. "*.whl" end

local PIP_INSTALL = " -m pip install --quiet --disable-pip-version-check --no-cache-dir --no-index "
local USE_WHEEL = " " .. quote(support.root .. "/tests/bundles/use_wheel.py")
local EXPECTED = "mean 30.0\nworkbook True\nresumed 1 True\ninterrupted 2\n"

local function new_folder() return support.folder { ["ovens.xlsx"] = support.read("tests/fixtures/ovens.xlsx") } end

describe("the manylinux wheel", function()
  it("keeps to manylinux2014, as auditwheel judges", function()
    local verdict = succeeds(tool("auditwheel") .. " show " .. wheel("manylinux")):gsub("%s+", " ")
    contains(verdict, 'consistent with the following platform tag: "manylinux_2_17_x86_64"')
  end)

  it("works in an empty environment, and loads only the C library", function()
    local folder = new_folder()
    succeeds("/usr/bin/python3 -m venv venv && venv/bin/python" .. PIP_INSTALL .. wheel("manylinux"), folder)
    assert.equal(EXPECTED, succeeds("env -i LC_ALL=C.UTF-8 venv/bin/python" .. USE_WHEEL, folder))
    local needed = succeeds("readelf -d venv/lib/*/site-packages/lifetest/liblifetest.so | grep NEEDED", folder)
    for library in needed:gmatch("%[(.-)[.]so") do
      contains(" libc libm libdl libpthread ld-linux-x86-64 ", " " .. library .. " ")
    end
    contains(succeeds("cat venv/lib/*/site-packages/lifetest-*/NOTICES.txt", folder), "GNU Scientific Library 2")
  end)

  it("passes the package's own tests", function()
    local folder = new_folder()
    -- Debian's pandas and Jupyter belong to this Python.
    succeeds("/usr/bin/python3 -m venv --without-pip --system-site-packages venv", folder)
    succeeds("venv/bin/python" .. PIP_INSTALL .. wheel("manylinux"), folder)
    succeeds("HOME=$PWD venv/bin/python " .. quote(support.root .. "/tests/package/test_python.py"), folder)
  end)
end)

describe("the Windows wheel", function()
  it("installs with pip and works in the Windows Python, under Wine", function()
    local folder = new_folder()
    -- Under Wine, Python starts only if its standard streams are pipes or a console.
    local function python(arguments)
      local command = "true | PYTHONPATH='site;pip.zip' wine %s%s 2>&1 | tr -d '\\r'"
      return succeeds(command:format(tool("windows-python"), arguments), folder)
    end
    succeeds("cp " .. wheel("win_amd64") .. " .", folder)
    -- Python carries a wheel of pip, and can import from it.
    succeeds(("cp $(dirname %s)/Lib/ensurepip/_bundled/pip-*.whl pip.zip"):format(tool("windows-python")), folder)
    python(PIP_INSTALL .. "--target site *.whl")
    assert.equal(EXPECTED, python(USE_WHEEL))
    contains(succeeds("cat site/lifetest-*/NOTICES.txt", folder), "MinGW-w64")
  end)
end)
