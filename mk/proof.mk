# The two programs of tools/proof/. Each check of the host builds them in a new folder, so that no
# earlier build can hide a tool that has broken since.

build/proof/%/host: tools/proof/host.c
	@mkdir -p $(@D)
	$(host_link)

build/proof/%/kernel.elf: $(call sources,boot/*.S) drivers/serial.c tools/proof/kernel.c
	@mkdir -p $(@D)
	$(GUEST_CC) $(GUEST_FLAGS) $(GUEST_LINK_FLAGS) -T linker.ld $^ -lgcc -o $@
