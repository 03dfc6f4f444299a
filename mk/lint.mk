# The linters. They find the files by themselves, so that a new file cannot escape them.
# To check one C file: make build/lint/mm/pool.c.ok

folders_in = $(filter $(1)%/,$(wildcard $(1)*/))
files_in = $(foreach folder,$(1:/=),$(call sources,$(addprefix $(folder)/,$(2))) \
	$(call files_in,$(call folders_in,$(folder)/),$(2)))
TOP_FOLDERS = $(filter-out build/ venv/,$(call folders_in,))

ALL_C = $(call files_in,boot kernel mm drivers lib user labs bench tools tests,*.c)

# C falls into three kinds, each with its own compiler: for Linux, for the host, and for the guest.
# A file's path tells which, since searching the tree again for each file would be slow.
is_linux = $(filter tests/linux/% bench/multiply.c,$(1))
is_host = $(filter-out tests/linux/% tools/proof/kernel.c,\
	$(filter tools/% tests/% bench/fit_forecast.c,$(1)))
c_flags = $(if $(call is_linux,$(1))$(call is_host,$(1)),$(COMMON_FLAGS) -O2,$(GUEST_FLAGS))
c_compiler = $(if $(call is_host,$(1)),$(HOST_CC),$(GUEST_CC))
clang_target = $(if $(call is_host,$(1)),,--target=i686-linux-gnu)

SHELL_SCRIPTS = $(shell grep -rlIE '^.!/(usr/)?bin/(env )?(ba)?sh' $(TOP_FOLDERS) .ci \
	--exclude='*.py' --exclude='*.md')

# With ONLY, the linters pass over the files that it does not name. A header stands for the C file
# of the same name too. $(call on_chosen,COMMAND,FILES) runs nothing if that leaves no file.
chosen = $(if $(filter undefined,$(origin ONLY)),$(1),$(filter $(ONLY) $(ONLY:.h=.c),$(1)))
on_chosen = $(if $(call chosen,$(2)),$(1) $(call chosen,$(2)))

.PHONY: lint lint-boundary lint-c lint-format lint-javascript lint-layers lint-python lint-shell
lint: ## check all the code, with warnings as errors
	@$(MAKE) --no-print-directory --keep-going --jobs=2 lint-layers lint-python lint-shell \
		lint-boundary lint-javascript lint-format lint-c

C_STAMPS = $(patsubst %,build/lint/%.ok,$(call chosen,$(ALL_C)))

lint-c:
	+@$(if $(C_STAMPS),$(MAKE) --silent $(C_STAMPS))

# How far clang's analyser follows each function's paths. Its own limit, 225000, takes longer.
ANALYSER_STEPS ?= 15000

# gcc compiles in full, since some warnings come only from the optimiser.
build/lint/%.c.ok: %.c .clang-tidy mk/lint.mk mk/toolchain.mk | $(RELEASED_HEADERS)
	@mkdir -p $(@D)
	@$(call c_compiler,$<) $(call c_flags,$<) -g0 -Werror -MMD -MP -MT $@ -MF $@.deps -S $< -o $@
	@clang-tidy --quiet $< -- $(call clang_target,$<) $(call c_flags,$<) -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_STEPS)

ifneq ($(filter build/lint/%,$(MAKECMDGOALS)),)
-include $(wildcard $(MAKECMDGOALS:=.deps))
endif

PAGER_SOURCES = $(filter mm/%,$(KERNEL_SOURCES))

LAYERED_HOST_SOURCES = $(READER_SOURCES) $(call sources,tools/explain/*.c)

# Only these know the bits of a page-table entry, or can get a pointer to write one through.
MMU_FILES := mm/page_table.% mm/usage_bits.% mm/observe/%checker.c

lint-boundary:
	@! grep -HnE '\bPTE_[A-Z]|directory_walk|TABLE_OF|\(pte_t \*\)' \
		$(filter-out $(MMU_FILES),$(call files_in,kernel mm drivers,*.c *.h)) || \
		{ echo "Those lines must use the functions of mm/page_table.h and mm/usage_bits.h." >&2; exit 1; }

lint-layers:
	@$(MAKE) --silent $(call guest_objects,$(PAGER_SOURCES))
	@$(PYTHON) -B tools/layers.py $(CROSS)nm build/guest $(PAGER_SOURCES)
	@$(MAKE) --silent $(call host_objects,$(LAYERED_HOST_SOURCES))
	@$(PYTHON) -B tools/layers.py nm build/host $(LAYERED_HOST_SOURCES)

lint-format:
	@$(call on_chosen,clang-format --dry-run --Werror,$(call files_in,$(TOP_FOLDERS),*.c *.h))

# A change in one module can break the types of another, so mypy always sees them all.
TYPED_PYTHON = $(call files_in,tools bench,*.py)

lint-python:
	@$(call on_chosen,$(PYTHON) -m flake8,$(call files_in,$(TOP_FOLDERS),*.py))
	@$(if $(call chosen,$(TYPED_PYTHON)),$(PYTHON) -m mypy --no-error-summary $(TYPED_PYTHON))

# The same holds for tsc. Biome checks the format too, and mends it with BIOME_FLAGS=--write.
JAVASCRIPT = $(call files_in,$(TOP_FOLDERS),*.js)

lint-javascript:
	+@$(if $(call chosen,$(JAVASCRIPT)),$(MAKE) --silent $(NPM_PACKAGES))
	@$(call on_chosen,$(NPM_BIN)/biome check --error-on-warnings $(BIOME_FLAGS),$(JAVASCRIPT))
	@$(if $(call chosen,$(JAVASCRIPT)),$(NPM_BIN)/tsc)

lint-shell:
	@$(call on_chosen,shellcheck,$(SHELL_SCRIPTS))
