# The linters. They find the files by themselves, so that a new file cannot escape them.
# To check one C file: make build/lint/mm/pool.c.ok

folders_in = $(filter $(1)%/,$(wildcard $(1)*/))
files_in = $(foreach folder,$(1:/=),$(call sources,$(addprefix $(folder)/,$(2))) \
	$(call files_in,$(call folders_in,$(folder)/),$(2)))
TOP_FOLDERS = $(filter-out build/ venv/,$(call folders_in,))

# C falls into three kinds, each with its own compiler.
GUEST_C = $(call files_in,boot kernel mm drivers lib user labs,*.c) $(call sources,bench/*.c) \
	tools/proof/kernel.c
LINUX_C = $(call sources,tests/linux/*.c)
HOST_C = $(filter-out $(GUEST_C) $(LINUX_C),$(call files_in,tools tests,*.c))
ALL_C = $(GUEST_C) $(LINUX_C) $(HOST_C)
c_flags = $(if $(filter $(1),$(GUEST_C)),$(GUEST_FLAGS),$(COMMON_FLAGS) -O2)
c_compiler = $(if $(filter $(1),$(HOST_C)),$(HOST_CC),$(GUEST_CC))
clang_target = $(if $(filter $(1),$(HOST_C)),,--target=i686-linux-gnu)

SHELL_SCRIPTS = $(shell grep -rlIE '^.!/(usr/)?bin/(env )?(ba)?sh' $(TOP_FOLDERS) .ci \
	--exclude='*.py' --exclude='*.md')

.PHONY: lint lint-c lint-format lint-layers lint-python lint-shell
lint: ## check all the code, with warnings as errors
	@$(MAKE) --no-print-directory --keep-going --jobs=2 lint-layers lint-python lint-shell \
		lint-format lint-c

lint-c:
	@$(MAKE) --silent $(patsubst %,build/lint/%.ok,$(ALL_C))

# gcc compiles in full, since some warnings come only from the optimiser.
build/lint/%.c.ok: %.c .clang-tidy mk/lint.mk mk/toolchain.mk
	@mkdir -p $(@D)
	@$(call c_compiler,$<) $(call c_flags,$<) -Werror -MMD -MP -MT $@ -MF $@.deps -S $< -o $@
	@clang-tidy --quiet $< -- $(call clang_target,$<) $(call c_flags,$<) -fno-caret-diagnostics

ifneq ($(filter build/lint/%,$(MAKECMDGOALS)),)
-include $(MAKECMDGOALS:=.deps)
endif

PAGER_SOURCES = $(filter mm/%,$(KERNEL_SOURCES))

lint-layers:
	@$(MAKE) --silent $(call guest_objects,$(PAGER_SOURCES))
	@$(PYTHON) -B tools/layers.py $(CROSS)nm build/guest $(PAGER_SOURCES)

lint-format:
	@clang-format --dry-run --Werror $(call files_in,$(TOP_FOLDERS),*.c *.h)

lint-python:
	@$(PYTHON) -m flake8 $(call files_in,$(TOP_FOLDERS),*.py)
	@$(PYTHON) -m mypy --no-error-summary $(call files_in,tools bench,*.py)

lint-shell:
	@shellcheck $(SHELL_SCRIPTS)
