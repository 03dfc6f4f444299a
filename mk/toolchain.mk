# Finds the compilers, and says how to compile for the guest and for the host.

# The first cross compiler that has its libgcc. Only x86 hosts can fall back on gcc -m32.
ifeq ($(origin CROSS),undefined)
CROSS := $(shell for prefix in i686-elf- i686-linux-gnu-; do \
	test -f "$$($${prefix}gcc -print-libgcc-file-name 2>/dev/null)" && echo $$prefix && break; done)
endif
# Without --divide, the assembler of i686-elf takes / for the start of a comment.
GUEST_CC := $(CROSS)gcc -m32 -Wa,--divide
HOST_CC ?= cc
# If it is not on the PATH, the compiler may know where it is.
GUEST_OBJCOPY = "$$(command -v $(CROSS)objcopy || $(GUEST_CC) -print-prog-name=objcopy)"

PYTHON ?= sh tools/faultline --python

# build/cflags holds the CFLAGS of the latest build, so that a change rebuilds everything. The
# faultline command sets KEEP_CFLAGS, so that it does not undo a `make CFLAGS=-O0`.
LATEST_CFLAGS := $(if $(wildcard build/cflags),$(shell cat build/cflags))
ifdef KEEP_CFLAGS
override CFLAGS := $(LATEST_CFLAGS)
endif
ifneq ($(strip $(CFLAGS)),$(LATEST_CFLAGS))
.PHONY: build/cflags
endif
CFLAGS_RECORD := $(if $(strip $(CFLAGS) $(wildcard build/cflags)),build/cflags)

build/cflags: export NEW_CFLAGS := $(strip $(CFLAGS))
build/cflags:
	@mkdir -p $(@D)
	@printf '%s\n' "$$NEW_CFLAGS" >$@

# A warning never stops a student's build: `make lint` is what adds -Werror.
COMMON_FLAGS := -std=gnu11 -g -I. -Ibuild/released -Wall -Wextra -Wno-missing-field-initializers \
	-Wno-unused-parameter

LARGEST_STACK_USE := 6000
OPTIMISE := -O2

# No C library, and none of the SSE, PIE or stack-protector code that gcc emits unless told not to.
# These follow CFLAGS, since the guest cannot run without them.
GUEST_FLAGS = $(COMMON_FLAGS) $(OPTIMISE) $(CFLAGS) -m32 -march=i686 -ffreestanding \
	-mgeneral-regs-only -fno-lto -fno-pic -fno-pie -fno-stack-protector -fcf-protection=none \
	-fno-omit-frame-pointer -fno-asynchronous-unwind-tables -include lib/integers.h -Ilib/libc
GUEST_LINK_FLAGS := -nostdlib -static -no-pie -Wl,--build-id=none,-z,noexecstack

# $(call if_known,COMPILER,FLAG) is the flag, or nothing.
if_known = $(shell $(1) -Werror $(2) -E -xc /dev/null >/dev/null 2>&1 && echo $(2))

# The target's folder. Most are there already, and hundreds of mkdirs add up.
make_folder = $(if $(realpath $(@D)),,@mkdir -p $(@D))

# With the name in a file of its own, a copy of a policy goes by its new name with no edit.
build/names/%.c:
	$(make_folder)
	@echo 'const char policy_name[] = "$*";' >$@

define guest_compile
$(make_folder)
$(GUEST_CC) $(GUEST_FLAGS) -MMD -MP -c $< -o $@
endef

build/guest/%.o: %.c mk/toolchain.mk $(CFLAGS_RECORD)
	$(guest_compile)

build/guest/%.o: %.S mk/toolchain.mk $(CFLAGS_RECORD)
	$(guest_compile)

guest_objects = $(patsubst %,build/guest/%.o,$(basename $(1)))
LIB_OBJECTS := $(call guest_objects,$(call sources,lib/*.c))

# Every command waits while make reads these, so it reads only the parts that its goals can need.
OTHER_GOALS := $(filter-out build/sim/% build/host/%,$(or $(MAKECMDGOALS),all))
GUEST_GOALS := build/guest/% build/kernel/% build/fast/% build/user/% build/firmware.bin
PARTS := $(if $(filter-out $(GUEST_GOALS),$(OTHER_GOALS)),*,\
	host $(if $(OTHER_GOALS),guest))
-include $(filter build/%.d,$(wildcard \
	$(foreach part,$(PARTS),$(addprefix build/$(part)/,*/*.d */*/*.d */*/*/*.d))))
