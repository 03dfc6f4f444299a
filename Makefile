# Faultline. `make help` lists the targets; each part of the build has its own file in mk/.

POLICY ?= clock

# For `make run`. Exporting a variable expands it, and REFS is the user's text. From make 4.4 on,
# even $(shell) exports, so this must come before any.
FRAMES ?= 3
REFS ?= 7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1
unexport REFS

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules

FIRST := mk/sources.mk mk/toolchain.mk mk/extensions.mk mk/kernel.mk
include $(FIRST)
include $(filter-out $(FIRST),$(call sources,mk/*.mk))

.PHONY: all clean help
all: scripts kernel build/firmware.bin programs build/files.cpio simulator ## build the kernel, programs and simulator for POLICY

clean: ## remove everything built
	rm -rf build

help: ## list these targets
	@sed -n 's/^\([a-z_.-]*\):.*## \(.*\)/\1|\2/p' $(filter-out %.d,$(MAKEFILE_LIST)) | sort | \
		awk -F'|' '{ printf "  make %-22s %s\n", $$1, $$2 }'
