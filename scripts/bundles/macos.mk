# macOS on ARM, by Zig's C compiler. Nothing here is shipped, and nothing can be run. It shows that the source compiles
# against the headers of macOS, and that the Makefile's own rules for macOS link it.
CC := $(ZIG) cc -target aarch64-macos
AR := $(ZIG) ar
COMPILER_VERSION := $(shell $(ZIG) version)
TARGET_FLAGS := -g0
OPTIMISATION := -O0 -fno-sanitize=undefined
LUA_FLAGS := -DLUA_USE_MACOSX

PRODUCTS := $(BUILD)/linked
LUA_LIBRARIES = $(LUA_OBJECTS)
LIBRARIES = $(filter-out $(LUA_OBJECTS),$(LIBRARY_OBJECTS))

# On a Mac, readline comes from Homebrew. Here Debian's headers and an empty definition of each function stand for it.
READLINE_LIBRARIES := $(BUILD)/readline/names.c
CPPFLAGS += -I$(BUILD)
$(BUILD)/obj/vm/cli/editor.o: $(READLINE_LIBRARIES)
$(READLINE_LIBRARIES):
	mkdir -p $(@D) && cp /usr/include/readline/*.h $(@D)
	nm -D --defined-only "$$(cc -print-file-name=libreadline.so)" | sed -nE 's/.* (rl_\w+|\w*history\w*)$$/long \1;/p' > $@

LINKED := $(addprefix $(BUILD)/,lifetest lifetest.so $(SONAME))
.SECONDEXPANSION:
$(LINKED): | $$(LIBRARY_OBJECTS)
$(BUILD)/linked: $(LINKED)
	touch $@

# zlib 1.2 takes this system for the classic Mac OS, and would define fdopen() away.
%/zlib/zutil.o: OWN_FLAGS = -Dfdopen=fdopen
