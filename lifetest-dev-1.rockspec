rockspec_format = "3.0"
package = "lifetest"
version = "dev-1"
-- `luarocks make` builds the checkout that it stands in. To build from a repository, put its address here.
source = { url = "git+file://." }
description = {
  summary = "A scripting language for planning and running reliability life tests",
  detailed = "Needs the development files of GSL, readline, libzip, expat and zlib, found through pkg-config.",
  license = "GPL-3.0-or-later",
}
dependencies = { "lua >= 5.4, < 5.5" }
build = {
  type = "make",
  build_target = "module",
  install_target = "install-module",
  variables = { CFLAGS = "$(CFLAGS)", LUA = "$(LUA)" },
  install_variables = { PREFIX = "$(PREFIX)", BINDIR = "$(BINDIR)", LUA_CMODDIR = "$(LIBDIR)" },
  copy_directories = {},
}
