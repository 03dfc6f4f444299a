# The whole check, from a bare machine. toolchain.mk looks for the compilers as make starts, so
# everything after set-up is a make of its own.

.PHONY: test pytest
test: scripts ## install what is missing, build, lint and run every test
	@sh tools/setup test
	@$(MAKE) --no-print-directory --silent --jobs=2 all
	@$(MAKE) --no-print-directory lint
	@$(MAKE) --no-print-directory pytest

pytest: ## run the tests alone; TESTS=tests/test_table.py picks some
	@$(PYTHON) -m pytest --quiet --numprocesses=2 $(TESTS)

.PHONY: stress
stress: scripts ## the long stress runs: a million faults, and 100,000 random system calls
	@sh tools/setup test
	@FAULTLINE_LONG_TESTS=1 $(MAKE) --no-print-directory pytest TESTS=tests/test_stress.py

.PHONY: soak
soak: scripts ## programs under random settings, for 10 million faults; SOAK=--help lists the choices
	@sh tools/setup test
	@PYTHONPATH=tools $(PYTHON) tests/soak.py $(SOAK)
