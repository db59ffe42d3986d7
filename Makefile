# Builds into $(BUILD). Never installs packages: scripts/setup does.
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
LUA_CMODDIR ?= $(PREFIX)/lib/lua/5.4
BUILD ?= build
LUA ?= lua5.4
LUA_PACKAGE ?= lua5.4
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
# Debian's NumPy belongs to this Python, which need not be the first on the PATH.
BENCH_PYTHON ?= /usr/bin/python3

VERSION := $(shell sed -n 's/.*LIFETEST_VERSION "\(.*\)"/\1/p' vm/lifetest.h)
PACKAGES := gsl libzip expat zlib

SYSTEM ?= $(shell uname -s)
ifeq ($(SYSTEM),Darwin)
SONAME := liblifetest.1.dylib
PLATFORM_FLAGS := -fPIC -pthread -D_DARWIN_C_SOURCE
LIBRARY_LINKING := -shared -Wl,-install_name,$(LIBDIR)/$(SONAME)
MODULE_LINKING := -shared -Wl,-undefined,dynamic_lookup
else
SONAME := liblifetest.so.1
PLATFORM_FLAGS := -fPIC -pthread -fno-semantic-interposition
LIBRARY_LINKING := -shared -Wl,-soname,$(SONAME),--version-script=vm/library.map
MODULE_LINKING := -shared -Wl,--version-script=vm/module.map
endif

# LuaRocks replaces CFLAGS from the command line, so all that the build needs stands in other variables.
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
# Nothing reads errno or the floating-point flags after arithmetic, and saying so lets loops with a choice use vectors.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -Isrc -fopenmp-simd -fno-math-errno -fno-trapping-math
HEADERS := -Ivm $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags-only-I $(LUA_PACKAGE) $(PACKAGES)) \
  $(shell $(PKG_CONFIG) --cflags-only-I readline 2>/dev/null))
COMPILE = $(CC) $(LANGUAGE) $(PLATFORM_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LIBRARIES := $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -pthread -lm
LUA_LIBRARIES := $(shell $(PKG_CONFIG) --libs $(LUA_PACKAGE))
READLINE_LIBRARIES := $(shell $(PKG_CONFIG) --libs readline)

STDLIB := $(sort $(shell find stdlib -name '*.lua'))
CORE_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(sort $(shell find src -name '*.c')))
VM_SOURCES := $(sort $(shell find vm -name node_modules -prune -o -name '*.c' -print))
VM_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out vm/cli/% vm/wasm/%,$(VM_SOURCES)))
CLI_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(filter vm/cli/%,$(VM_SOURCES)))
OBJECTS := $(CORE_OBJECTS) $(VM_OBJECTS) $(BUILD)/obj/stdlib.o

.PHONY: all python module test quick test-programs fuzzers lint format docs bench install install-module uninstall dist clean flags
.DELETE_ON_ERROR:

all: $(addprefix $(BUILD)/,lifetest lifetest.so liblifetest.so liblifetest.a lifetest.meta.lua)

# The core is compiled without the paths of Lua's headers, so it cannot come to need them.
$(BUILD)/obj/src/%.o: src/%.c
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS) $(shell $(PKG_CONFIG) --cflags gsl) -c $< -o $@

$(BUILD)/obj/vm/%.o: vm/%.c
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS) $(HEADERS) -c $< -o $@

$(BUILD)/obj/stdlib.c: scripts/embed.lua $(STDLIB)
	@mkdir -p $(@D)
	@echo "$(LUA) scripts/embed.lua stdlib/... > $@"
	@$(LUA) scripts/embed.lua $(STDLIB) > $@

$(BUILD)/obj/stdlib.o: $(BUILD)/obj/stdlib.c
	$(COMPILE) $(HEADERS) -c $< -o $@

$(BUILD)/liblifetest.a: $(OBJECTS)
	rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/$(SONAME): $(OBJECTS) vm/library.map
	@echo "link $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $(LIBRARY_LINKING) $(OBJECTS) $(LUA_LIBRARIES) $(LIBRARIES) -o $@

$(BUILD)/liblifetest.so: $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@

# The module takes Lua from the program that loads it.
$(BUILD)/lifetest.so: $(OBJECTS) vm/module.map
	@echo "link $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $(MODULE_LINKING) $(OBJECTS) $(LIBRARIES) -o $@

$(BUILD)/lifetest: $(CLI_OBJECTS) $(BUILD)/liblifetest.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LUA_LIBRARIES) $(READLINE_LIBRARIES) $(LIBRARIES) -o $@

$(BUILD)/lifetest.meta.lua: scripts/lua_stubs.lua $(STDLIB)
	@mkdir -p $(@D)
	$(LUA) scripts/lua_stubs.lua > $@

$(BUILD)/lifetest.pyi: scripts/python_stubs.lua $(STDLIB)
	@mkdir -p $(@D)
	$(LUA) scripts/python_stubs.lua > $@

# What the Python wheel carries.
python: $(BUILD)/liblifetest.so $(BUILD)/lifetest.pyi

# The tests use what only glibc has, such as pseudo-terminals and files in memory.
TEST_FLAGS := -D_GNU_SOURCE
TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/c/*_test.c)) $(BUILD)/tests/c/drive_terminal
test-programs: all $(TEST_PROGRAMS)

$(BUILD)/tests/%: tests/%.c $(BUILD)/liblifetest.a
	@mkdir -p $(@D)
	$(COMPILE) $(TEST_FLAGS) $(HEADERS) $(LDFLAGS) $(FUZZER_FLAGS) $< $(BUILD)/liblifetest.a \
	  $(LUA_LIBRARIES) $(LIBRARIES) -ldl -lutil -o $@

FUZZERS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/fuzz/*.c))
fuzzers: $(FUZZERS)
$(FUZZERS): FUZZER_FLAGS := -fsanitize=fuzzer

test:
	scripts/run-tests $(BUILD)

quick:
	scripts/run-tests --quick $(BUILD)

lint:
	scripts/lint

format:
	git ls-files '*.c' '*.h' | xargs clang-format -i

docs:
	rm -rf docs/reference && mkdir docs/reference && $(LUA) scripts/reference.lua docs

bench: all
	$(BENCH_PYTHON) -B tests/bench/run.py $(BUILD) $(JOBS)

flags:
	@echo $(LANGUAGE) $(WARNINGS) $(HEADERS)

INSTALLED := $(BINDIR)/lifetest $(addprefix $(LIBDIR)/,$(SONAME) liblifetest.so liblifetest.a pkgconfig/lifetest.pc) \
  $(INCLUDEDIR)/lifetest.h $(LUA_CMODDIR)/lifetest.so $(DATADIR)/man/man1/lifetest.1

# What LuaRocks builds and installs.
module: $(BUILD)/lifetest $(BUILD)/lifetest.so $(BUILD)/lifetest.meta.lua

install-module: module
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(LUA_CMODDIR)" "$(DESTDIR)$(DATADIR)/lifetest/stubs"
	install $(BUILD)/lifetest "$(DESTDIR)$(BINDIR)/lifetest"
	install $(BUILD)/lifetest.so "$(DESTDIR)$(LUA_CMODDIR)/lifetest.so"
	install -m 644 $(BUILD)/lifetest.meta.lua "$(DESTDIR)$(DATADIR)/lifetest/stubs/lifetest.lua"
	find examples docs -type d -exec install -d "$(DESTDIR)$(DATADIR)/lifetest/{}" \;
	find examples docs -type f ! -name '*.1' -exec install -m 644 {} "$(DESTDIR)$(DATADIR)/lifetest/{}" \;

install: all install-module
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(DATADIR)/man/man1"
	install $(BUILD)/$(SONAME) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/liblifetest.so"
	install -m 644 $(BUILD)/liblifetest.a "$(DESTDIR)$(LIBDIR)/liblifetest.a"
	install -m 644 vm/lifetest.h "$(DESTDIR)$(INCLUDEDIR)/lifetest.h"
	install -m 644 docs/lifetest.1 "$(DESTDIR)$(DATADIR)/man/man1/lifetest.1"
	sed 's|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|; s|@VERSION@|$(VERSION)|; s|@PACKAGES@|$(LUA_PACKAGE) $(PACKAGES)|' \
	  vm/lifetest.pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/lifetest.pc"

uninstall:
	rm -f $(foreach file,$(INSTALLED),"$(DESTDIR)$(file)")
	rm -rf "$(DESTDIR)$(DATADIR)/lifetest"

dist:
	@mkdir -p $(BUILD)
	tar --sort=name --exclude=__pycache__ --exclude=node_modules --owner=0 --group=0 --transform 's|^|lifetest-$(VERSION)/|' -czf $(BUILD)/lifetest-$(VERSION).tar.gz \
	  Makefile README.md LICENSE *.rockspec pyproject.toml .busted .ci .gitignore .clang-format .clang-tidy .luacheckrc .luarc.json docs examples scripts src stdlib tests vm

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d) $(CLI_OBJECTS:.o=.d) $(TEST_PROGRAMS:=.d)
