# Any Linux on x86-64 with glibc 2.17 or later (manylinux2014), by Zig's C compiler.
CC := $(ZIG) cc -target x86_64-linux-gnu.2.17
COMPILER_VERSION := $(shell $(ZIG) version)
TARGET_FLAGS := -g0 -fPIC
PLATFORM_FLAGS := -pthread
LUA_FLAGS := -DLUA_USE_LINUX

PRODUCTS := $(BUILD)/bundled/liblifetest.so

$(BUILD)/bundled/liblifetest.so: vm/library.map
	@mkdir -p $(@D)
	$(CC) -shared -s -Wl,--gc-sections,--version-script=vm/library.map,-z,defs $(filter %.o,$^) -pthread -ldl -lm -o $@
