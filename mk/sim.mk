# The host's programs: a simulator for each policy, prepare and lru-curve. They share every object.

HOST_FLAGS := $(COMMON_FLAGS) -O2 $(CFLAGS)
HOST_LIBRARIES := -lz

build/host/%.o: %.c mk/toolchain.mk mk/sim.mk $(CFLAGS_RECORD)
	@mkdir -p $(@D)
	$(HOST_CC) $(HOST_FLAGS) -MMD -MP -c $< -o $@

host_objects = $(patsubst %.c,build/host/%.o,$(1))
host_link = $(HOST_CC) $(HOST_FLAGS) $^ $(HOST_LIBRARIES) -o $@

READER_SOURCES := $(call sources,tools/reader/*.c)
HOST_OBJECTS := $(call host_objects,$(READER_SOURCES) tools/sim/command.c)
SIM_SOURCES := $(addprefix tools/sim/,main.c sim.c pager.c replay.c caveats.c bits.c describe.c \
	recording.c)
KERNEL_SOURCES_SHARED := mm/pool.c mm/settings.c kernel/string_start.c lib/bitmap.c lib/format.c \
	$(call sources,mm/kit/*.c) $(EXTENSIONS) $(EXTENSION_TABLE)
SIM_OBJECTS := $(HOST_OBJECTS) $(call host_objects,$(SIM_SOURCES) $(KERNEL_SOURCES_SHARED))

# With no hooks, the optimiser drops all that would call the core. The kernel's build does the warning.
$(call host_objects,$(EXTENSIONS)): HOST_FLAGS += -DWITHOUT_HOOKS -O2 -w

build/sim/%: build/host/mm/policy/%.o build/host/build/names/%.o $(SIM_OBJECTS)
	@mkdir -p $(@D)
	$(host_link)

build/host/prepare: $(HOST_OBJECTS) $(call host_objects,tools/sim/prepare.c tools/sim/recording.c)
	$(host_link)

build/host/lru-curve: $(HOST_OBJECTS) $(call host_objects,tools/sim/lru_curve.c)
	$(host_link)

.PHONY: simulator
simulator: build/sim/$(POLICY) build/host/prepare ## build the simulator for POLICY
