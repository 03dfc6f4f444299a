# The host's programs: a simulator for each policy, prepare, explain, translate and lru-curve.

HOST_FLAGS = $(COMMON_FLAGS) $(OPTIMISE) $(CFLAGS)
HOST_LIBRARIES := -lz

build/host/%.o: %.c mk/toolchain.mk mk/sim.mk $(CFLAGS_RECORD)
	$(make_folder)
	$(HOST_CC) $(HOST_FLAGS) $(POLICY_FLAGS) -MMD -MP -c $< -o $@
	$(if $(SYMBOL_EDITS),$(edit_symbols))

host_objects = $(patsubst %.c,build/host/%.o,$(1))
host_link = $(HOST_CC) $(HOST_FLAGS) $^ $(HOST_LIBRARIES) -o $@

READER_SOURCES := $(call sources,tools/reader/*.c)
HOST_OBJECTS := $(call host_objects,$(READER_SOURCES) tools/sim/command.c)
SIM_SOURCES := $(addprefix tools/sim/,main.c sim.c pager.c replay.c caveats.c bits.c describe.c \
	recording.c debugging.c json.c)
KERNEL_SOURCES_SHARED := mm/pool.c mm/support/settings.c lib/bitmap.c lib/format.c \
	$(addprefix kernel/instruments/,setting_words.c setup_lines.c string_start.c tlb.c) \
	$(call sources,mm/kit/*.c) $(EXTENSIONS) $(EXTENSION_TABLE)
SIM_OBJECTS := $(HOST_OBJECTS) $(call host_objects,$(SIM_SOURCES) $(KERNEL_SOURCES_SHARED))

# These read only a few lines, or write what Python then takes far longer to read. Optimising them
# would slow the first build for nothing.
build/host/tools/reader/start%.o build/host/tools/explain/%.o: OPTIMISE := -O0
$(call host_objects,$(addprefix tools/reader/,start.c table.c detect.c) tools/sim/describe.c \
	mm/support/settings.c): OPTIMISE := -O0

# With no hooks, the optimiser drops all that would call the core. The kernel's build does the warning.
$(call host_objects,$(EXTENSIONS)): HOST_FLAGS += -DWITHOUT_HOOKS -O2 -g1 -w -fPIC \
	'-D_Static_assert(...)='

# What links in the kernel must link here, even if it lacks a `static` or a HOOK. So only a file's
# descriptors are seen from outside, and a mechanism may name parts of the core that are not here.
# macOS has no objcopy, so there such a slip is still an error.
build/host/mm/policy/%.o: SYMBOL_EDITS := --keep-global-symbol=policy
build/host/mm/mechanism/%.o: SYMBOL_EDITS := --weaken --wildcard \
	'--keep-global-symbol=*_mechanism' '--keep-global-symbol=*_observer'
edit_symbols = test ! -d /proc/self || ! command -v objcopy >/dev/null || objcopy $(SYMBOL_EDITS) $@

# What the kernel cannot build, or warns of, is the same here, if the host's compiler can tell.
if_host_knows = $(call if_known,$(HOST_CC),$(1))
LIKE_THE_KERNEL = $(call if_host_knows,-mgeneral-regs-only) \
	$(or $(call if_host_knows,-Wstack-usage=$(LARGEST_STACK_USE)),-Wframe-larger-than=$(LARGEST_STACK_USE))
# The eval keeps the answer, so that the compiler is asked once, and only if a policy is built.
build/host/mm/policy/%.o: POLICY_FLAGS = $(eval LIKE_THE_KERNEL := $(LIKE_THE_KERNEL))$(LIKE_THE_KERNEL)

# What all the simulators share is joined once, which halves the time to link each.
build/host/simulator.o: $(SIM_OBJECTS)
	$(HOST_CC) $(HOST_FLAGS) -r -nostdlib $^ -o $@

build/sim/%: build/host/mm/policy/%.o build/host/build/names/%.o build/host/simulator.o
	$(make_folder)
	$(host_link)

build/host/prepare: $(HOST_OBJECTS) $(call host_objects,tools/sim/prepare.c tools/sim/recording.c)
	$(host_link)

EXPLAIN_SOURCES := $(call sources,tools/explain/*.c) tools/sim/json.c tools/sim/command.c \
	tools/reader/memory.c

build/host/explain: $(call host_objects,$(EXPLAIN_SOURCES))
	$(host_link)

TRANSLATE_SOURCES := $(call sources,tools/translate/*.c) tools/explain/units.c tools/sim/json.c

build/host/translate: $(HOST_OBJECTS) $(call host_objects,$(TRANSLATE_SOURCES))
	$(host_link)

build/host/lru-curve: $(HOST_OBJECTS) $(call host_objects,tools/sim/lru_curve.c)
	$(host_link)

.PHONY: simulator
simulator: build/sim/$(POLICY) build/host/prepare build/host/explain ## build the simulator for POLICY
