"""The guest's swap disk: how large it is, and where it fails."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from launcher.errors import ToolError
from launcher.guest import images, qemu
from launcher.host import limits

SECTORS_PER_SLOT = images.PAGE // 512
EVERY_SLOT = 0  # which is the signature's, and never a page's

# QEMU's blkdebug driver fails the requests that match a rule. It starts in state 1 and the first
# write takes it to 2, so the kernel can read the signature even if every slot is to be unreadable.
FIRST_WRITE = '[set-state]\nevent = "write_aio"\nnew_state = "2"\n'
RULE = """\
[inject-error]
event = "{operation}_aio"
iotype = "{operation}"
state = "{state}"
sector = "{sector}"
once = "{once}"
"""


class Defect(NamedTuple):
    operation: str  # read or write
    slot: int = EVERY_SLOT
    once: bool = False

    def rule(self) -> str:
        return RULE.format(operation=self.operation, state=2 if self.operation == "read" else 0,
                           sector=self.slot * SECTORS_PER_SLOT or -1,
                           once="on" if self.once else "off")


def at_most(size: int) -> int:
    """As much of that size as `ulimit -f` allows. A page of the file goes to the signature."""
    return min(size, max(limits.largest_file() // images.PAGE - 1, 0) * images.PAGE)


def as_virtio(drive: str) -> list[str]:
    """QEMU's arguments. The raw format would only be one more layer for each request, and without
    ioeventfd, the thread that runs the guest does the request itself. boot/qemu/firmware.S knows
    the address, and drivers/virtio.c the queue's size."""
    return ["-drive", f"{drive},format=file,if=none,id=swap",
            "-device", "virtio-blk-pci,drive=swap,ioeventfd=off,addr=2,queue-size=256"]


class SwapDisk(NamedTuple):
    size: int = images.DEFAULT_SWAP  # bytes; 0 for no disk
    defects: Sequence[Defect] = ()
    options: str = ""  # more for QEMU's -drive, each after a comma

    def is_plain(self) -> bool:
        return not (self.defects or self.options)

    def actual_size(self) -> int:
        """The usual size gives way to the host's limit. One that was asked for does not."""
        size = at_most(self.size)
        if size < self.size != images.DEFAULT_SWAP:
            raise ToolError(limits.blamed(f"--swap needs a file of {images.PAGE + self.size:,} "
                                          "bytes"))
        return size

    def attach(self, machine: qemu.Qemu) -> None:
        size = self.actual_size()
        if not size:
            return
        disk = machine.disk_file()
        images.write_disk(disk, images.SWAP_SIGNATURE, size)
        path = machine.path_of(disk)
        if self.defects:
            rules = "".join([FIRST_WRITE, *map(Defect.rule, self.defects)])
            path = f"blkdebug:{machine.path_to_bytes(rules.encode())}:{path}"
        drive = f"{machine.drive},file={path}{self.options}"
        is_quick = self.is_plain() and machine.way.in_memory
        machine.arguments += as_virtio(drive) if is_quick else ["-drive", f"{drive},if=ide,index=0"]
