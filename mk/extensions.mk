# Mechanisms and observers. Every file in their two folders is built, and a table lists them all.
# Some of the kernel's instruments are observers too.

EXTENSIONS := $(strip $(call sources,mm/mechanism/*.c mm/observe/*.c) \
	$(addprefix kernel/instruments/,film.c profile.c string_steps.c tlb_feed.c))
EXTENSION_TABLE := build/names/extensions/table.c

# The table's first line names its files, so that it is written again when one comes or goes.
ifneq ($(if $(wildcard $(EXTENSION_TABLE)),$(shell head -n 1 $(EXTENSION_TABLE))),// $(EXTENSIONS))
.PHONY: $(EXTENSION_TABLE)
endif

# $(call list_extensions,MECHANISM,mechanism,const) finds each MECHANISM(name) in them.
define list_extensions
names=$$(sed -n 's/^[[:space:]]*$(1) *( *\([[:alnum:]_]*\) *).*/\1/p' $(EXTENSIONS) </dev/null); \
for name in $$names; do echo "extern $(1)($$name);"; done; \
echo '$(3) struct $(2) *const $(2)s[] = {'; \
for name in $$names; do echo "    &$${name}_$(2),"; done; \
echo '    NULL};'
endef

$(EXTENSION_TABLE): $(EXTENSIONS) mk/extensions.mk
	@mkdir -p $(@D)
	@{ echo '// $(EXTENSIONS)'; echo '#include "mm/observer.h"'; \
		$(call list_extensions,MECHANISM,mechanism,); \
		$(call list_extensions,OBSERVER,observer,const); } >$@

# A mechanism or an observer may include these headers by their released names, such as mm/kmem.h.
MOVED_HEADERS := $(addprefix allocation/,frame_shares load_control page_in_ahead standby tick working_set) \
	$(addprefix hard_cases/,instruction_holds shortage waiting_line) \
	$(addprefix sharing/,cow merge mlock mmap object space_life write_back) \
	$(addprefix support/,counters kmem settings) $(addprefix watch/,future reference_watch)
RELEASED_HEADERS := $(patsubst %,build/released/mm/%.h,$(notdir $(MOVED_HEADERS)))

$(RELEASED_HEADERS): build/released/mm/%.h: mk/extensions.mk
	@mkdir -p $(@D)
	@echo '#include "mm/$(filter %/$*,$(MOVED_HEADERS)).h"' >$@

$(foreach part,guest debug host,$(EXTENSIONS:%.c=build/$(part)/%.o)): | $(RELEASED_HEADERS)
