# 64-bit Windows, by Zig's C compiler. The products need only the libraries that come with Windows 10.
CC := $(ZIG) cc -target x86_64-windows-gnu
COMPILER_VERSION := $(shell $(ZIG) version)
# MinGW's own printf() writes numbers as glibc's does, which the C library of Windows does not always.
TARGET_FLAGS := -g0 -D__USE_MINGW_ANSI_STDIO=1 -Wno-incompatible-function-pointer-types
PLATFORM_FLAGS :=
LUA_FLAGS := -include $(HERE)/config/lua/utf8_names.h
