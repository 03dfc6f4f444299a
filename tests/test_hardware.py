"""Hardware that is not QEMU's: Bochs, and a model of a disk that forgives nothing."""

import os
import re
import shutil
import subprocess
import time

import pytest

from launcher.guest import qemu
from support import ROOT, execute, make

WORKLOAD = "frames=32 check=1 -- /bin/sequential 100 3"
ENDED = re.compile(r"ended with status (\d+) after (\d+) faults")
BOCHSRC = """
megs: 64
display_library: term
romimage: file=/usr/share/bochs/BIOS-bochs-latest
vgaromimage: file=/usr/share/vgabios/vgabios.bin
pci: enabled=1, chipset=i440fx
ata0-master: type=disk, path=swap.img, mode=flat
ata1: enabled=1, ioaddr1=0x170, ioaddr2=0x370, irq=15
ata1-master: type=cdrom, path=faultline.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=serial.txt
speaker: enabled=0
sound: driver=dummy
log: bochs.log
"""


def console_until_the_end(file, emulator):
    """The machine halts and stays on, so its console is the only sign that it is done."""
    deadline = time.monotonic() + 240
    while not ENDED.search(text := file.read_text() if file.exists() else ""):
        assert emulator.poll() is None and time.monotonic() < deadline, text
        time.sleep(0.1)
    return text


def on_bochs(folder):
    (folder / "bochsrc").write_text(BOCHSRC)
    (folder / "debugger").write_text("continue\n")  # Debian's build starts in its debugger
    with subprocess.Popen(["bochs", "-q", "-f", "bochsrc", "-rc", "debugger"], cwd=folder,
                          stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                          env={**os.environ, "TERM": "vt100"}) as bochs:
        try:
            return console_until_the_end(folder / "serial.txt", bochs)
        finally:
            bochs.kill()


def on_qemu(folder):
    with qemu.Qemu() as machine:
        serial = folder / "qemu.txt"
        machine.arguments += ["-serial", f"file:{serial}", "-boot", "d",
                              "-cdrom", machine.copy_of(folder / "faultline.iso"),
                              "-drive", f"format=raw,file={folder}/swap.img,snapshot=on"]
        machine.start()
        return console_until_the_end(serial, machine.process)


def test_bochs_swaps_and_gets_the_count_of_qemu(tree, tmp_path):
    menu = tree / "boot/grub.cfg"
    menu.write_text(re.sub("frames=.*", WORKLOAD, menu.read_text()))
    assert make("--jobs=2", "iso", "POLICY=fifo", root=tree).returncode == 0
    for name in "faultline.iso", "swap.img":
        shutil.move(tree / "build" / name, tmp_path)

    expected, found = on_qemu(tmp_path), on_bochs(tmp_path)
    status, faults = map(int, ENDED.search(found).groups())
    assert "3 passes over 100 pages, all correct" in found
    assert status == 0 and faults > 300
    assert ENDED.search(expected)[0] == ENDED.search(found)[0]
    with open(tmp_path / "swap.img", "rb") as disk:
        assert sum(any(disk.read(4096)) for _ in range(256)) > 68, "too few pages reached the disk"


@pytest.fixture(scope="module")
def strict_disk(tmp_path_factory):
    program = tmp_path_factory.mktemp("disk") / "strict_disk"
    done = execute("cc", "-std=gnu11", "-w", "-Itests/hardware", "-I.", "drivers/ata.c",
                   "drivers/disk.c", "tests/hardware/strict_disk.c", "-o", program, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    return program


def test_the_driver_keeps_the_rules_of_a_slow_disk(strict_disk):
    done = execute(strict_disk, 0x0100, 0x4400)
    assert (done.returncode, done.stdout) == (0, "1000 blocks\n")


@pytest.mark.parametrize("abilities, commands", [(0, 0x4400), (0x0100, 0x4000), (0x0100, 0xffff)],
                         ids=["no DMA", "no 48-bit addresses", "too old to say"])
def test_a_disk_that_cannot_take_our_commands_is_left_alone(strict_disk, abilities, commands):
    assert execute(strict_disk, abilities, commands).stdout.endswith("left alone\n0 blocks\n")
