# The whole check, from a bare machine. toolchain.mk looks for the compilers as make starts, so
# everything after set-up is a make of its own.

# Built first, so that no worker waits while another builds, and copies find them in the cache.
TESTED = $(foreach name,$(WEB_POLICIES),build/sim/$(name) build/kernel/$(name).elf \
	build/fast/$(name).elf) build/debug/clock.elf

.PHONY: test pytest
test: scripts ## install what is missing, build, lint and run every test
	@sh tools/setup test
	@$(PYTHON) tests/compiler_cache.py $(MAKE) --no-print-directory --silent --jobs=2 all $(TESTED)
	@$(MAKE) --no-print-directory lint
	@$(MAKE) --no-print-directory pytest

# Three workers keep two cores busy, since each often waits for a process of its own. In a full
# run each takes whole files, so that a file's fixtures are made once.
pytest: ## run the tests alone; TESTS=tests/test_table.py picks some
	@$(PYTHON) -m pytest --quiet --numprocesses=3 $(or $(TESTS),--dist=loadfile)

CORE_TESTS := $(patsubst %,tests/test_%.py,textbook policies policies_properties simulator table \
	command reader_strings real_faults programs mechanisms watch)

# What differs from the commit SINCE, or is new. Outside a repository, every file counts as changed.
SINCE ?= HEAD
CHANGED = { git diff --name-only --relative '$(SINCE)' -- && git ls-files --others --exclude-standard; }

.PHONY: check
check: scripts ## lint what has changed since the commit SINCE (HEAD), and run the core of the tests
	@sh tools/setup test
	@$(MAKE) --no-print-directory --silent --jobs=2 all
	@if git rev-parse --verify --quiet HEAD >/dev/null 2>&1; then \
		changed=$$($(CHANGED)) && \
		$(MAKE) --no-print-directory lint ONLY="$$(echo "$$changed" | grep -v '[$$%]' | tr '\n' ' ')"; \
	else $(MAKE) --no-print-directory lint; fi
	@$(MAKE) --no-print-directory pytest TESTS="$(CORE_TESTS)"

.PHONY: stress
stress: scripts ## the long stress runs: a million faults, and 100,000 random system calls
	@sh tools/setup test
	@FAULTLINE_LONG_TESTS=1 $(MAKE) --no-print-directory pytest TESTS=tests/test_stress.py

.PHONY: soak
soak: scripts ## programs under random settings, for 10 million faults; SOAK=--help lists the choices
	@sh tools/setup test
	@PYTHONPATH=tools $(PYTHON) tests/soak.py $(SOAK)

.PHONY: test-firefox
test-firefox: web ## run a string, Practice and the shell of the web page in Firefox
	@sh tools/setup firefox
	@PYTHONPATH=tools $(PYTHON) tests/firefox.py build/web/faultline.html
