# The kernel. Each policy has an image of its own, so switching policy can never use a stale one.

PAGER_FOLDERS := mm mm/allocation mm/hard_cases mm/kit mm/sharing mm/support mm/watch
KERNEL_SOURCES := $(call sources,boot/*.S kernel/*.c kernel/*.S kernel/instruments/*.c \
	kernel/linux/*.c $(PAGER_FOLDERS:=/*.c) drivers/*.c)
KERNEL_SOURCES += $(filter-out $(KERNEL_SOURCES),$(EXTENSIONS)) $(EXTENSION_TABLE)
KERNEL_OBJECTS := $(call guest_objects,$(KERNEL_SOURCES))

# Each policy has three kernels, which give the same counts: the programs are the same, and the
# virtual clock does not count the kernel.
#
#   build/kernel/NAME.elf   quick to build   for strings, and for programs after an edit to the pager
#   build/fast/NAME.elf     quick to run     for programs
#   build/debug/NAME.elf    not optimised    for gdb
for_gdb = $(patsubst build/guest/%,build/debug/%,$(1))

# Even -Og loses a variable after its last use, and can make `step` run past a whole function.
build/debug/%.o: OPTIMISE := -O0

build/debug/%.o: %.c mk/toolchain.mk $(CFLAGS_RECORD)
	$(guest_compile)

build/debug/%.o: %.S mk/toolchain.mk $(CFLAGS_RECORD)
	$(guest_compile)

# Backtraces show every caller. A kernel stack is small (kernel/stacks.h): a large array gets a
# warning, and touches each of its pages as it is made, so that it cannot jump over the gap below.
KERNEL_FLAGS := -fno-optimize-sibling-calls -Wstack-usage=$(LARGEST_STACK_USE) -fstack-clash-protection
# An emulator gains nothing from padding or from the order of instructions, and runs `rep` slowly.
KERNEL_FLAGS += -mpreferred-stack-boundary=2 -fno-align-functions -fno-align-jumps -fno-align-loops \
	-fno-schedule-insns2 -mtune=generic -mstringop-strategy=unrolled_loop
$(KERNEL_OBJECTS): GUEST_FLAGS += $(KERNEL_FLAGS)
build/guest/mm/policy/%.o build/debug/%.o: GUEST_FLAGS += $(KERNEL_FLAGS)

# -O1 takes less time to compile, and an emulator runs the result about as fast. -Og takes less
# still, and will do for what seldom runs. -g1 is all that a backtrace needs.
SELDOM_RUN := $(call sources,kernel/main.c kernel/linux/*.c mm/support/settings.c \
	$(addprefix kernel/instruments/,inspect.c report.c saved_files.c))
$(KERNEL_OBJECTS): OPTIMISE := -O1 -g1 -pipe
$(call guest_objects,$(SELDOM_RUN)): OPTIMISE := -Og -g1 -pipe

# So that check=1 notices a field of the fault that was never set, even where the stack holds zeros.
build/%/kernel/trap.o: GUEST_FLAGS += $(call if_known,$(GUEST_CC),-ftrivial-auto-var-init=pattern)

# A setting or a counter of the wrong type would only show as a wrong number.
EXTENSION_OBJECTS := $(call guest_objects,$(EXTENSIONS))
$(EXTENSION_OBJECTS) $(call for_gdb,$(EXTENSION_OBJECTS)): GUEST_FLAGS += \
	-Werror=incompatible-pointer-types

IMAGE_OBJECTS := $(KERNEL_OBJECTS) $(LIB_OBJECTS) build/guest/mm/policy/%.o build/guest/build/names/%.o

define link_kernel
@mkdir -p $(@D)
$(GUEST_CC) $(GUEST_LINK_FLAGS) -T linker.ld $(filter %.o,$^) -lgcc -o $@
endef

build/kernel/%.elf: $(IMAGE_OBJECTS) linker.ld
	$(link_kernel)

build/debug/%.elf: $(call for_gdb,$(IMAGE_OBJECTS)) linker.ld
	$(link_kernel)

# An emulator is slow at calls and returns. For the fast kernel, the compiler joins the files that
# faults run, and so can copy functions from one into another. That takes seconds.
JOINED_SOURCES := $(call sources,mm/*.c mm/allocation/*.c mm/hard_cases/*.c mm/watch/*.c \
	lib/bitmap.c mm/kit/queue.c mm/kit/scan.c mm/support/*hooks.c kernel/clock.c kernel/scheduler.c \
	kernel/trap.c $(addprefix mm/mechanism/,page_daemon.c read_ahead.c zero_ahead.c))
JOINED_OBJECTS := $(call guest_objects,$(JOINED_SOURCES))

# The objects stand for the headers, and have given the warnings. They will do if it cannot join.
# Only a plain -flto cancels the -fno-lto of GUEST_FLAGS, and -flto=auto then uses every core.
build/guest/joined.o: $(JOINED_OBJECTS)
	$(GUEST_CC) $(GUEST_FLAGS) $(KERNEL_FLAGS) -g1 -flto -flto=auto -flinker-output=nolto-rel \
		--param max-inline-insns-auto=80 --param inline-unit-growth=200 \
		-r -nostdlib $(JOINED_SOURCES) -o $@ 2>/dev/null || $(GUEST_CC) -r -nostdlib $^ -o $@

build/fast/%.elf: $(filter-out $(JOINED_OBJECTS),$(IMAGE_OBJECTS)) build/guest/joined.o linker.ld
	$(link_kernel)

build/firmware.bin: build/guest/boot/qemu/firmware.o mk/notes.ld
	$(GUEST_CC) $(GUEST_LINK_FLAGS) -T mk/notes.ld -Wl,--oformat=binary,-Ttext=0,-e,start $< -o $@

.PHONY: kernel fast
fast: build/fast/$(POLICY).elf ## after an edit to the pager, build the faster kernel for programs again

kernel: build/kernel/$(POLICY).elf ## build the kernel with POLICY, as build/faultline.elf
	cp $< build/faultline.elf
