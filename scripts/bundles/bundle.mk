# Builds lifetest for one target, with every library linked in. scripts/release runs it from the project's root:
#   make -f scripts/bundles/bundle.mk TARGET=wasm SOURCES=... CACHE=...
# lifetest's own files are compiled by the rules of the Makefile. TARGET.mk names the compiler, and links the products.
HERE := scripts/bundles
RELEASE ?= build/release
BUILD := $(RELEASE)/work/$(TARGET)
PKG_CONFIG := true
SYSTEM := $(if $(filter macos,$(TARGET)),Darwin,Linux)
ZIG = $(shell scripts/tool zig)
export ZIG_GLOBAL_CACHE_DIR := $(CACHE)/zig-cache
export ZIG_LOCAL_CACHE_DIR := $(CACHE)/zig-cache
.DEFAULT_GOAL := products

# The functions of the C API.
API := $(shell sed -nE 's/^[a-z][a-z_ ]*[ *](lifetest_[a-z_]+)[^a-z_ ].*/\1/p' vm/lifetest.h | grep -vE '_(function|callback)$$')

include Makefile
include $(HERE)/$(TARGET).mk
include $(HERE)/libraries.mk

# The native build reports the warnings.
WARNINGS := -w -Werror=implicit-function-declaration
CFLAGS := $(or $(OPTIMISATION),-O2) -ffunction-sections -fdata-sections $(TARGET_FLAGS)
CPPFLAGS += -isystem $(BUILT)/include -DXML_STATIC

$(OBJECTS) $(CLI_OBJECTS) $(HOST_OBJECTS): $(LIBRARY_HEADERS) $(HERE)/bundle.mk
$(PRODUCTS): $(OBJECTS) $(LIBRARY_OBJECTS) $(HERE)/$(TARGET).mk

.PHONY: products libraries
products: $(PRODUCTS)
libraries: $(LIBRARY_OBJECTS)

-include $(HOST_OBJECTS:.o=.d)
