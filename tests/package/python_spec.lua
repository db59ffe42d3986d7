local support = require "support"
local contains, quote, succeeds = support.contains, support.quote, support.succeeds

-- Debian's pandas and Jupyter belong to this Python, which need not be the first on the PATH.
local PYTHON = "/usr/bin/python3"
local PIP = "env -u MAKEFLAGS venv/bin/python -m pip --disable-pip-version-check --no-cache-dir "

describe("the Python package #once", function()
  it("installs from a wheel, passes its tests, and has stubs that catch a slip", function()
    local folder = support.folder {
      ["good.py"] = "import lifetest as lt\nshape = lt.fit(distribution=lt.weibull, data=lt.life_data()).life.median "
        .. "+ 1\n",
      ["bad.py"] = "import lifetest as lt\nlt.weibull(shap=2)\n",
    }
    succeeds(PYTHON .. " -m venv --system-site-packages venv", folder)
    succeeds(
      ("LIFETEST_BUILD=%s %s wheel --no-index %s"):format(quote(support.build), PIP, quote(support.root)),
      folder
    )
    succeeds(PIP .. "install --no-index lifetest-*.whl", folder)
    succeeds("HOME=$PWD venv/bin/python " .. quote(support.root .. "/tests/package/test_python.py"), folder)
    succeeds("mypy --strict --python-executable venv/bin/python good.py", folder)
    contains(support.shell("mypy --python-executable venv/bin/python bad.py", folder).out, 'keyword argument "shap"')
  end)

  it("installs as editable, and has a source archive with metadata 2.2", function()
    local folder, build = support.folder(), "LIFETEST_BUILD=" .. quote(support.build) .. " "
    succeeds(PYTHON .. " -m venv venv", folder)
    succeeds(build .. PIP .. "install --no-index -e " .. quote(support.root), folder)
    local show = "import lifetest, os; print(lifetest.exponential(mean=2).sd, os.path.realpath(lifetest.__file__))"
    assert.equal(
      "2.0 " .. support.root .. "/vm/python/lifetest/__init__.py\n",
      succeeds("venv/bin/python -c " .. quote(show), folder)
    )
    local archive = ("import backend; backend.build_sdist(%q)"):format(folder)
    succeeds(build .. "PYTHONPATH=vm/python env -u MAKEFLAGS " .. PYTHON .. " -B -c " .. quote(archive))
    contains(succeeds("tar xzOf lifetest-*.tar.gz --wildcards '*/PKG-INFO'", folder), "Metadata-Version: 2.2\n")
  end)

  it("installs from a git URL, and needs neither NumPy nor pandas", function()
    local folder = support.folder()
    succeeds("env -u MAKEFLAGS make -s dist BUILD=" .. quote(folder))
    succeeds(
      "tar xzf lifetest-*.tar.gz && mv lifetest-*/ source && cd source && git init -q && git add -A && git -c "
        .. "user.name=test -c user.email=test@example.invalid commit -qm source",
      folder
    )
    succeeds(PYTHON .. " -m venv venv", folder)
    succeeds(
      "unset LIFETEST_BUILD; CFLAGS=-O0 " .. PIP .. 'install --no-index "git+file://$PWD/source" && rm -rf source',
      folder
    )
    assert.equal(
      "2.0\n",
      succeeds("venv/bin/python -c 'import lifetest; print(lifetest.exponential(mean=2).sd)'", folder)
    )
  end)
end)
