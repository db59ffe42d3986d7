# Builds the third-party libraries for one target. bundle.mk includes it, and sets CC, SOURCES and CACHE.
# They are kept outside the work tree, in a folder named after everything that they depend on.
LIBRARY_FLAGS := -O2 -w -ffunction-sections -fdata-sections -fvisibility=hidden $(TARGET_FLAGS)
LIBRARY_KEY := $(shell { echo '$(COMPILER_VERSION) $(LIBRARY_FLAGS) $(LUA_FLAGS)'; \
  cat $(SOURCES)/versions $(HERE)/libraries.mk $(HERE)/config/*/*; } | cksum | cut -d ' ' -f 1)
BUILT := $(CACHE)/$(TARGET)-$(LIBRARY_KEY)
LIBRARY_HEADERS := $(BUILT)/include/.complete

# $(call objects_of,LIBRARY,FILES,FILES TO LEAVE OUT); the files may have wildcards, and those left out may have %.
objects_of = $(patsubst $(SOURCES)/%.c,$(BUILT)/%.o,$(filter-out $(addprefix $(SOURCES)/$1/,$3), \
  $(wildcard $(addprefix $(SOURCES)/$1/,$2))))

GSL_FILES := $(shell $(LUA) $(HERE)/gsl_files.lua $(SOURCES)/gsl $(shell find src vm -name '*.[ch]' ! -path '*/node_modules/*'))
GSL_OBJECTS := $(call objects_of,gsl,$(GSL_FILES))
$(GSL_OBJECTS): OWN_FLAGS = -I$(HERE)/config/gsl -I$(SOURCES)/gsl

LUA_OBJECTS := $(call objects_of,lua5.4/src,*.c,lua.c luac.c)
# Debian builds its Lua with the functions of 5.3, such as math.pow, so scripts may count on them.
$(BUILT)/lua5.4/%.o: OWN_FLAGS = -DLUA_COMPAT_5_3 $(LUA_FLAGS)

ZLIB_OBJECTS := $(call objects_of,zlib,*.c,gz%.c)

EXPAT_OBJECTS := $(call objects_of,expat/expat/lib,xmlparse.c xmlrole.c xmltok.c)
$(EXPAT_OBJECTS): OWN_FLAGS = -I$(HERE)/config/expat -DXML_STATIC

ZIP_UNUSED := zip_algorithm_bzip2.c zip_algorithm_xz.c zip_algorithm_zstd.c zip_crypto_%.c zip_winzip_aes.c \
  zip_source_winzip_%.c zip_random_uwp.c
ZIP_FOR_POSIX := zip_mkstempm.c zip_source_file_stdio_named.c zip_random_unix.c
ZIP_FOR_WINDOWS := zip_source_file_win32.c zip_source_file_win32_%.c zip_random_win32.c
ZIP_OBJECTS := $(BUILT)/libzip/errors.o \
  $(call objects_of,libzip/lib,*.c,$(ZIP_UNUSED) $(if $(filter windows,$(TARGET)),$(ZIP_FOR_POSIX),$(ZIP_FOR_WINDOWS)))
$(ZIP_OBJECTS): OWN_FLAGS = -I$(HERE)/config/libzip -I$(SOURCES)/libzip/lib -D_FILE_OFFSET_BITS=64

LIBRARY_OBJECTS := $(GSL_OBJECTS) $(LUA_OBJECTS) $(ZLIB_OBJECTS) $(EXPAT_OBJECTS) $(ZIP_OBJECTS)

# An object gets its name only when it is whole, so a build that is stopped leaves nothing broken in the cache.
define compile_library
@mkdir -p $(@D)
$(CC) $(LIBRARY_FLAGS) $(OWN_FLAGS) -I$(BUILT)/include -c $< -o $@.$$$$.o && mv $@.$$$$.o $@
endef

$(BUILT)/%.o: $(SOURCES)/%.c | $(LIBRARY_HEADERS)
	$(compile_library)

$(BUILT)/libzip/errors.o: $(BUILT)/libzip/errors.c | $(LIBRARY_HEADERS)
	$(compile_library)

# lifetest words its own messages, so libzip's table of them is empty.
$(BUILT)/libzip/errors.c:
	@mkdir -p $(@D)
	echo 'const char *const _zip_err_str[1]; const int _zip_nerr_str = 0, _zip_err_type[1];' > $@

$(LIBRARY_HEADERS):
	mkdir -p $(@D)/gsl
	cp $(SOURCES)/gsl/gsl_*.h $(SOURCES)/gsl/*/gsl_*.h $(@D)/gsl/
	cp $(addprefix $(SOURCES)/lua5.4/src/,lua.h luaconf.h lualib.h lauxlib.h) $(SOURCES)/zlib/zlib.h \
	  $(SOURCES)/zlib/zconf.h $(SOURCES)/expat/expat/lib/expat*.h $(SOURCES)/libzip/lib/zip.h $(@D)/
	echo '#define DEB_HOST_MULTIARCH "x86_64-linux-gnu"' > $(@D)/lua5.4-deb-multiarch.h
	sed -E 's/#cmakedefine/#define/; s/\$$\{LIBZIP_TYPES_INCLUDE\}/#include <inttypes.h>/; s/\$$\{ZIP_(U?INT[0-9]+_T)\}/\L\1/' \
	  $(SOURCES)/libzip/cmake-zipconf.h.in | \
	  sed -E 's/\$$\{ZIP_NULLABLE_DEFINES\}/#define _Nullable\n#define _Nonnull/; s/\$$\{libzip_[A-Z_]+\}/0/' > $(@D)/zipconf.h
	touch $@
