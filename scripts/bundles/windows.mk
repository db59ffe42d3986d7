# 64-bit Windows, by Zig's C compiler. The products need only the libraries that come with Windows 10.
CC := $(ZIG) cc -target x86_64-windows-gnu
COMPILER_VERSION := $(shell $(ZIG) version)
# MinGW's own printf() writes numbers as glibc's does, which the C library of Windows does not always.
TARGET_FLAGS := -g0 -D__USE_MINGW_ANSI_STDIO=1 -Wno-incompatible-function-pointer-types
PLATFORM_FLAGS :=
LUA_FLAGS := -include $(HERE)/config/lua/utf8_names.h

HOST_OBJECTS := $(BUILD)/obj/tests/spec_libraries.o
PRODUCTS := $(BUILD)/bundled/lifetest.exe $(BUILD)/bundled/lifetest.dll
LINK = mkdir -p $(@D) && $(CC) -O2 -s -Wl,--gc-sections,--stack,8388608 $(filter %.o %.rc %.def,$^) -o $@

# No native build compiles the files for Windows, so this one reports their warnings.
$(BUILD)/obj/vm/system/%.o $(BUILD)/obj/vm/cli/system/%.o: WARNINGS = -Wall -Wextra -Wconversion -Wshadow $(if $(CI),-Werror)

$(BUILD)/bundled/lifetest.exe: $(CLI_OBJECTS) vm/cli/system/windows.rc vm/cli/system/windows.manifest
	$(LINK)

$(BUILD)/bundled/lifetest.dll: $(BUILD)/exports.def
	$(LINK) -shared

$(BUILD)/exports.def: vm/lifetest.h
	@mkdir -p $(@D)
	printf '%s\n' EXPORTS $(API) > $@

# The interpreter that runs the language's specs under Wine, on the very objects that the bundles have.
SPEC_SOURCES := $(SOURCES)/lua5.4/src/lua.c $(SOURCES)/lua-filesystem/src/lfs.c
PRODUCTS += $(BUILD)/spec_lua.exe
$(BUILD)/spec_lua.exe: $(BUILD)/obj/tests/spec_libraries.o vm/cli/system/windows.rc
	$(LINK) -w -I$(BUILT)/include -DluaL_openlibs=open_spec_libraries $(SPEC_SOURCES)

$(BUILD)/obj/tests/spec_libraries.o: tests/bundles/wine/spec_libraries.c
	@mkdir -p $(@D)
	$(COMPILE) $(HEADERS) -c $< -o $@
