local support = require "support"
local contains, quote, succeeds = support.contains, support.quote, support.succeeds

local MAKE = "env -u MAKEFLAGS make -s -j2 "

-- Outside the checkout, so that nothing in it can be found by a relative path.
local function far_folder()
  local folder = succeeds("mktemp -d"):gsub("\n", "")
  return setmetatable({ path = folder }, { __close = function() succeeds("rm -rf " .. quote(folder)) end })
end

local function unpack_dist(folder)
  succeeds(MAKE .. "dist BUILD=" .. quote(folder))
  succeeds("tar xzf lifetest-*.tar.gz && mv lifetest-*/ source", folder)
end

describe("an installation #once", function()
  it("from the dist tarball runs with its source gone, serves hosts, and uninstalls", function()
    local place <close> = far_folder()
    local folder = place.path
    unpack_dist(folder)
    succeeds(
      MAKE
        .. '-C source install PREFIX="$PWD/prefix" && '
        .. MAKE
        .. '-C source install PREFIX=/usr DESTDIR="$PWD/staged"',
      folder
    )
    contains(
      succeeds("find staged ! -type d", folder),
      "usr/bin/lifetest",
      "usr/lib/lua/5.4/lifetest.so",
      "man1/lifetest.1",
      "stubs/lifetest.lua"
    )
    contains(support.read(folder .. "/staged/usr/lib/pkgconfig/lifetest.pc"), "libdir=/usr/lib\n")
    assert.equal(
      "",
      succeeds(
        MAKE .. '-C source uninstall PREFIX=/usr DESTDIR="$PWD/staged" && rm -r source && find staged ! -type d',
        folder
      )
    )

    local examples, library = "prefix/share/lifetest/examples/", "prefix/lib/liblifetest.so"
    contains(succeeds("prefix/bin/lifetest " .. examples .. "bearing_seal.lua", folder), "Accept: after")
    assert.equal(
      "1.0\n",
      succeeds(
        [[LUA_CPATH='prefix/lib/lua/5.4/?.so' lua5.4 -e 'print(require("lifetest").exponential { mean = 1 }.sd)']],
        folder
      )
    )
    assert.is_function(assert(loadfile(folder .. "/prefix/share/lifetest/stubs/lifetest.lua")))

    local flags = "export PKG_CONFIG_PATH=prefix/lib/pkgconfig; "
    succeeds(flags .. "cc " .. examples .. "hosts/rig.c $(pkg-config --cflags --libs lifetest) -o rig", folder)
    contains(succeeds("LD_LIBRARY_PATH=prefix/lib ./rig " .. examples .. "hosts/stands.lua", folder), "hours: accept")
    succeeds(
      flags
        .. "cc "
        .. examples
        .. "hosts/rig.c $(pkg-config --static --cflags --libs lifetest | sed s/-llifetest/-l:liblifetest.a/) -o alone",
      folder
    )
    contains(succeeds("./alone " .. examples .. "hosts/stands.lua", folder), "hours: accept")

    support.write(
      folder .. "/host.cpp",
      "#include <lifetest.h>\nint main() { lifetest_config c; lifetest_config_init(&c); return !lifetest_version(); }"
    )
    succeeds(
      flags
        .. "c++ -Wall -Wextra -pedantic -Werror host.cpp $(pkg-config --cflags --libs lifetest) -o host && "
        .. "LD_LIBRARY_PATH=prefix/lib ./host",
      folder
    )
    assert.equal("", succeeds("nm -D --defined-only " .. library .. " | sed '/ lifetest_/d'", folder))
    contains(succeeds("readelf -d " .. library, folder), "soname: [liblifetest.so.1]")
    support.lacks(succeeds("ldd " .. library, folder), "readline")
    support.lacks(succeeds("ldd prefix/lib/lua/5.4/lifetest.so", folder), "liblua")
    support.lacks(
      succeeds("nm -D --undefined-only " .. library, folder),
      " exit@",
      " abort@",
      " printf@",
      " puts@",
      " setlocale@",
      " sigaction@",
      " signal@"
    )
  end)

  it("by LuaRocks from a git URL runs with its source gone", function()
    local place <close> = far_folder()
    local folder = place.path
    unpack_dist(folder)
    succeeds(
      "cd source && git init -q && git add -A && git -c user.name=test -c user.email=test@example.org "
        .. "commit -qm source",
      folder
    )
    succeeds(
      [[sed "s|git+file://[^\"]*|git+file://$PWD/source|" source/lifetest-dev-1.rockspec > lifetest-dev-1.rockspec]],
      folder
    )
    succeeds(
      "MAKEFLAGS=-j2 luarocks --lua-version=5.4 --tree rocks install lifetest-dev-1.rockspec && rm -rf source",
      folder
    )
    contains(succeeds('rocks/bin/lifetest "$(find rocks -name bearing_seal.lua)"', folder), "Accept: after")
    assert.equal(
      "1.0\n",
      succeeds(
        [[LUA_CPATH='rocks/lib/lua/5.4/?.so' lua5.4 -e 'print(require("lifetest").exponential { mean = 1 }.sd)']],
        folder
      )
    )
  end)
end)
