# The kernel. Each policy has an image of its own, so switching policy can never use a stale one.

KERNEL_SOURCES := $(call sources,boot/*.S kernel/*.c kernel/*.S kernel/linux/*.c mm/*.c mm/kit/*.c \
	drivers/*.c) $(EXTENSIONS) $(EXTENSION_TABLE)
KERNEL_OBJECTS := $(call guest_objects,$(KERNEL_SOURCES))

# Backtraces show every caller, and gdb every variable of the fault path. The headers' small
# functions are still inlined there, since a call is slow in an emulator. gdb can call a copy.
FAULT_PATH := $(call guest_objects,mm/fault.c mm/frame_obtain.c mm/evict.c mm/page_in.c)
$(KERNEL_OBJECTS): GUEST_FLAGS += -fno-optimize-sibling-calls
$(FAULT_PATH): GUEST_FLAGS += -O0 '-Dinline=__attribute__((always_inline, used)) inline'

# A kernel stack is small (kernel/stacks.h). A large array gets a warning, and it touches each of its
# pages as it is made, so that it cannot jump over the gap below the stack.
STACK_FLAGS := -Wstack-usage=$(LARGEST_STACK_USE) -fstack-clash-protection
$(KERNEL_OBJECTS): GUEST_FLAGS += $(STACK_FLAGS)
build/guest/mm/policy/%.o: GUEST_FLAGS += $(STACK_FLAGS) -fno-optimize-sibling-calls

# A setting or a counter of the wrong type would only show as a wrong number.
$(call guest_objects,$(EXTENSIONS)): GUEST_FLAGS += -Werror=incompatible-pointer-types

build/kernel/%.elf: $(KERNEL_OBJECTS) $(LIB_OBJECTS) build/guest/mm/policy/%.o \
		build/guest/build/names/%.o linker.ld
	@mkdir -p $(@D)
	$(GUEST_CC) $(GUEST_LINK_FLAGS) -T linker.ld $(filter %.o,$^) -lgcc -o $@

build/firmware.bin: build/guest/boot/qemu/firmware.o mk/notes.ld
	$(GUEST_CC) $(GUEST_LINK_FLAGS) -T mk/notes.ld -Wl,--oformat=binary,-Ttext=0,-e,start $< -o $@

.PHONY: kernel
kernel: build/kernel/$(POLICY).elf ## build the kernel with POLICY, as build/faultline.elf
	cp $< build/faultline.elf
