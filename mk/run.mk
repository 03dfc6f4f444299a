# A first run, on a machine that may have nothing installed yet.

# The string travels in the environment, where neither make nor the shell reads it.
run gdb: export RUN_REFS := $(value REFS)
run gdb: export RUN_FRAMES := $(FRAMES)
run gdb: export RUN_POLICY := $(if $(filter file,$(origin POLICY)),fifo,$(POLICY))
REFS_COMMAND = refs --policy "$$RUN_POLICY" --frames "$$RUN_FRAMES" -- "$$RUN_REFS"

.PHONY: run gdb setup scripts
run: scripts $(CFLAGS_RECORD) ## boot and show the textbook's table; takes POLICY (fifo), FRAMES and REFS
	@sh tools/setup run
	@sh tools/faultline $(REFS_COMMAND)

gdb: scripts $(CFLAGS_RECORD) ## the same as `make run`, but stopped under gdb
	@sh tools/setup gdb
	@sh tools/faultline gdb $(REFS_COMMAND)

setup: scripts ## install the packages that are missing (Debian and Ubuntu)
	@sh tools/setup

# On its way through Windows or a ZIP file, a script can gain CRs and lose its executable bit.
scripts:
	@for script in tools/faultline tools/setup; do \
		test -w $$script || continue; \
		text=$$(tr -d '\r' <$$script) || continue; \
		test "$$text" = "$$(cat $$script)" || printf '%s\n' "$$text" >$$script; \
		test -x $$script || chmod +x $$script 2>/dev/null || true; \
	done
