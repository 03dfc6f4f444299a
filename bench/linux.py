"""Runs commands on Debian's i386 Linux, in the same QEMU as Faultline, with as little memory."""

from __future__ import annotations

import shlex
import subprocess
from collections.abc import Mapping
from pathlib import Path

from launcher.errors import ToolError
from launcher.guest import disk_ways, images, qemu, swap_disk
from launcher.host import cores, tree

MEMORY_MIB = 256  # for Linux itself: the program is held to its frames by a cgroup
MODULES = ("virtio_ring", "virtio", "virtio_pci_legacy_dev", "virtio_pci_modern_dev", "virtio_pci",
           "virtio_blk")

INIT = """#!/busybox sh
set -e
/busybox mkdir -p /dev /proc /cgroup
/busybox mount -t devtmpfs none /dev
/busybox mount -t proc none /proc
/busybox mount -t cgroup2 none /cgroup
for module in {modules}; do /busybox insmod /$module.ko; done
/busybox mkswap /dev/vda >/dev/null
/busybox swapon /dev/vda
echo +memory >/cgroup/cgroup.subtree_control
/busybox mkdir /cgroup/job
echo {limit} >/cgroup/job/memory.max
echo BEGIN
/busybox sh -c 'echo $$ >/cgroup/job/cgroup.procs; exec "$@"' - {command}
echo END
"""


def fetch(package: str) -> Path:
    done = subprocess.run(["sh", tree.SOURCE / "tools/fetch-i386", package], text=True,
                          stdout=subprocess.PIPE)
    if done.returncode:
        raise ToolError(f"{package} for i386 could not be fetched")
    return Path(done.stdout.strip())


def busybox() -> Path:
    return next(fetch("busybox-static").glob("**/bin/busybox"))


def kernel() -> Path:
    return next(fetch("linux-image-686").glob("boot/vmlinuz-*"))


def run(command: list[str], frames: int, files: Mapping[str, Path], way: disk_ways.Way) -> str:
    """Boots afresh, as Faultline does for each run, and returns what the command prints."""
    modules = {f"{name}.ko": next(kernel().parents[1].glob(f"**/drivers/*/{name}.ko"))
               for name in MODULES}
    with qemu.Qemu(way) as pc:
        init = INIT.format(modules=" ".join(MODULES), limit=frames * images.PAGE,
                           command=shlex.join(command))
        archive, disk = pc.scratch_file(), pc.disk_file()
        images.write_archive(archive, {"init": Path(pc.path_to_bytes(init.encode())),
                                       "busybox": busybox(), **modules, **files})
        disk.truncate(images.DEFAULT_SWAP)
        console = pc.port("-serial")
        pc.arguments += ["-machine", "acpi=on", "-m", str(MEMORY_MIB), "-kernel", str(kernel()),
                         "-initrd", pc.path_of(archive),
                         "-append", "console=ttyS0 quiet mitigations=off panic=-1",
                         *swap_disk.as_virtio(f"{pc.drive},file={pc.path_of(disk)}")]
        pc.start()
        cores.pin(pc.process.pid)
        said = b""
        while b"END\r\n" not in said and (more := qemu.receive(console)):
            said += more
    text = said.decode(errors="replace").replace("\r", "")
    if "\nEND\n" not in text:
        raise ToolError(f"Linux did not finish {shlex.join(command)}:\n{text[-3000:]}")
    return text.partition("BEGIN\n")[2].partition("END\n")[0]
