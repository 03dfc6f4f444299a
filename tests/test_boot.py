"""Booting without the faultline command: by hand, from GRUB's ISO, and with others' disks."""

import os
import select
import shutil
import subprocess
import time

import pytest

from launcher.guest import qemu
from support import built, copy_tree, make


@pytest.fixture(scope="module")
def iso(tmp_path_factory):
    root = copy_tree(tmp_path_factory.mktemp("iso") / "a copy")
    done = make("--jobs=2", "iso", "POLICY=fifo", root=root)
    assert done.returncode == 0, done.stderr
    return root / "build"


class Pc:
    """A machine with a screen, a keyboard and a serial line."""

    def __init__(self, machine, *arguments):
        self.serial, self.monitor = machine.port("-serial"), machine.port("-monitor")
        machine.arguments += ["-vga", "std", *arguments]
        machine.start()

    def read_until(self, text, port=None):
        port, seen, deadline = port or self.serial, "", time.monotonic() + 120
        while text not in seen:
            assert select.select([port], [], [], max(deadline - time.monotonic(), 0))[0], seen
            more = port.recv(4096)
            assert more, seen
            seen += more.decode(errors="replace")
        return seen

    def run(self, line):
        self.serial.sendall(line.encode() + b"\r")
        return self.read_until("faultline$ ")

    def screen(self, folder):
        self.monitor.sendall(f'pmemsave 0xb8000 4000 "{folder}/screen"\ninfo status\n'.encode())
        self.read_until("VM status", self.monitor)
        return (folder / "screen").read_bytes()[::2].decode("latin-1")


def with_disk(machine, iso, disk):
    drive = ["-drive", f"format=raw,file={disk}"] if disk else []
    return Pc(machine, "-boot", "d", "-cdrom", machine.copy_of(iso / "faultline.iso"), *drive)


def test_the_iso_pages_to_its_disk(iso):
    with qemu.Qemu() as machine:
        pc = with_disk(machine, iso, machine.copy_of(iso / "swap.img"))
        assert "Faultline: policy fifo, 256 frames, 262144 KiB of swap" in pc.read_until("$ ")
        assert "3 passes over 1024 pages, all correct" in pc.run("sequential 4M")
        counters = pc.run("vmstat").split()
        assert int(counters[counters.index("page_outs") - 1]) > 2500
        pc.serial.sendall(b"exit 3\r")
        pc.read_until("sh ended with status 3")


def test_the_keyboard_and_the_screen(iso, tmp_path):
    with qemu.Qemu() as machine:
        pc = with_disk(machine, iso, None)
        assert "there is no swap disk" in pc.read_until("$ ")
        for key in "h e l l o spc shift-q x backspace 1 ret".split():
            pc.monitor.sendall(f"sendkey {key} 10\n".encode())
            time.sleep(0.05)
        pc.read_until("Hello, Q1!\r\nfaultline$ ")
        assert "Hello, Q1!" in pc.screen(tmp_path)


def test_a_disk_without_the_signature_is_never_written(iso):
    contents = b"somebody's thesis" * (1 << 16)
    with qemu.Qemu() as machine:
        disk = machine.scratch_file()
        disk.write(contents)
        disk.flush()
        pc = with_disk(machine, iso, machine.path_of(disk))
        assert "lacks the swap signature" in pc.read_until("$ ")
        assert "out of memory" in pc.run("sequential 4M")
        assert "all correct" in pc.run("sequential 100")
        assert os.pread(disk.fileno(), 2 * len(contents), 0).rstrip(b"\0") == contents


def test_a_bad_command_line_is_a_panic_that_names_it():
    with qemu.Qemu() as machine:
        kernel = machine.copy_of(built("build/kernel/clock.elf"))
        pc = Pc(machine, "-kernel", kernel, "-append", "framez=9")
        report = pc.read_until("backtrace:")
        assert "panic: on the command line, framez is not a setting" in report and "eip=" in report
        while pc.serial.recv(4096):  # until QEMU ends
            pass


def by_hand(machine, *arguments):
    """With none of the devices that the faultline command adds."""
    machine.arguments[1:] = ["-display", "none", "-no-reboot"]
    return Pc(machine, *arguments)


@pytest.mark.parametrize("kernel", ["build/faultline.elf", "./build/faultline.elf", "faultline"])
def test_the_kernel_passes_over_its_own_path(kernel, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "build").mkdir()
    shutil.copy(built("build/kernel/clock.elf"), kernel)
    shutil.copy(built("build/files.cpio"), "build")
    with qemu.Qemu() as machine:
        pc = by_hand(machine, "-kernel", kernel, "-initrd", "build/files.cpio",
                     "-append", "frames=40")
        assert "policy clock, 40 frames" in pc.read_until("faultline$ ")


def test_with_no_module_the_advice_stays_on_the_screen(tmp_path):
    with qemu.Qemu() as machine:
        pc = by_hand(machine, "-kernel", machine.copy_of(built("build/kernel/clock.elf")))
        pc.read_until("backtrace:")
        with pytest.raises(subprocess.TimeoutExpired):
            machine.process.wait(1)
        assert "-initrd build/files.cpio" in pc.screen(tmp_path)


@pytest.mark.parametrize("cpu, said", [("486", "needs a Pentium III or later"),
                                       ("pentium2", "needs a Pentium III or later"),
                                       ("pentium3", "faultline$ ")])
def test_the_oldest_cpu(cpu, said, tmp_path):
    with qemu.Qemu() as machine:
        pc = by_hand(machine, "-cpu", cpu, "-initrd", machine.copy_of(built("build/files.cpio")),
                     "-kernel", machine.copy_of(built("build/kernel/clock.elf")))
        pc.read_until(said)
        # The serial line gets each character just before the screen does.
        assert any(said.strip() in pc.screen(tmp_path) for _ in range(100))


def test_grub_takes_the_image_for_multiboot():
    assert subprocess.run(["grub-file", "--is-x86-multiboot",
                           built("build/kernel/clock.elf")]).returncode == 0
