# A CD image that boots with GRUB, and a blank swap disk to go with it.

IMAGES := PYTHONPATH=tools $(PYTHON) -B -m launcher.guest.images
GRUB_MKRESCUE ?= $(shell for name in grub-mkrescue grub2-mkrescue i686-elf-grub-mkrescue; do \
	command -v $$name && break; done)

.PHONY: iso run-iso
iso: build/kernel/$(POLICY).elf build/files.cpio build/swap.img ## write build/faultline.iso, with POLICY
	@test -n "$(GRUB_MKRESCUE)" || { echo "GRUB is missing: run make setup" >&2; exit 1; }
	rm -rf build/iso build/faultline.iso
	mkdir -p build/iso/boot/grub
	cp $< build/iso/boot/faultline.elf
	cp boot/grub.cfg build/iso/boot/grub/
	cp build/files.cpio build/iso/boot/
	$(GRUB_MKRESCUE) --fonts= --locales= --themes= -o build/faultline.iso build/iso -quiet
	@# Without its BIOS modules, grub-mkrescue silently makes an image that will not boot.
	@grep -q eltorito.img build/faultline.iso || { rm build/faultline.iso; \
		echo "GRUB's BIOS modules (grub-pc-bin) are missing: run make setup" >&2; exit 1; }

build/swap.img:
	@mkdir -p $(@D)
	$(IMAGES) swap $@

run-iso: iso ## boot the ISO in this terminal
	@echo "To leave, type exit, or press Ctrl-A and then X."
	qemu-system-i386 -display none -serial mon:stdio -no-reboot -boot d -cdrom build/faultline.iso \
		-drive file=build/swap.img,format=raw,snapshot=on
