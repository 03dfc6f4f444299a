# A first run, on a machine that may have nothing installed yet.

# The string travels in the environment, where neither make nor the shell reads it.
run gdb: export RUN_REFS := $(value REFS)
run gdb: export RUN_FRAMES := $(FRAMES)
run gdb: export RUN_POLICY := $(if $(filter file,$(origin POLICY)),fifo,$(POLICY))
REFS_COMMAND = refs --policy "$$RUN_POLICY" --frames "$$RUN_FRAMES" -- "$$RUN_REFS"

.PHONY: run gdb setup
run: setup ## boot and show the textbook's table; takes POLICY (fifo), FRAMES and REFS
	@tools/faultline $(REFS_COMMAND)

gdb: setup ## the same as `make run`, but stopped under gdb
	@tools/faultline gdb $(REFS_COMMAND)

setup: ## install the packages that are missing (Debian and Ubuntu)
	@tools/setup run
