"""The firmware and the disks that make QEMU quick change no count."""

import pytest

from guest import boot, succeed
from launcher.errors import ToolError
from launcher.guest import disk_ways, images, kernel, machine, programs
from launcher.guest.swap_disk import SwapDisk
from launcher.host import limits

WITH_INTERRUPTS = SwapDisk(options=",werror=report")
WRONG = disk_ways.Way(",aio=unheard-of")


def counts(**options):
    return succeed("stress 5 400", frames=24, tuned=True, **options).counts


@pytest.fixture(scope="module")
def usual():
    found = counts()
    assert found["page_outs"] > 100
    return found


@pytest.fixture(autouse=True)
def forget_refusals(monkeypatch):
    monkeypatch.setattr(disk_ways, "refused", set())


@pytest.mark.parametrize("way", [disk_ways.DIRECT, disk_ways.RING, disk_ways.THREADS], ids=str)
def test_each_way_to_the_disk(monkeypatch, usual, way):
    monkeypatch.setattr(disk_ways, "worth_trying", lambda size: [way])
    assert counts() == counts(swap=WITH_INTERRUPTS) == usual
    assert counts(realtime=True)["page_outs"] > 100


@pytest.mark.parametrize("firmware", ["", "-bios bios-256k.bin"])
def test_a_virtio_disk_that_answers_by_interrupt(monkeypatch, usual, firmware):
    monkeypatch.setenv("FAULTLINE_QEMU_FLAGS", firmware)
    monkeypatch.setattr(disk_ways, "worth_trying", lambda size: [disk_ways.Way("", in_memory=True)])
    assert counts() == usual


def test_a_virtio_disk_without_the_signature_is_left_alone(monkeypatch):
    monkeypatch.setattr(disk_ways, "worth_trying", lambda size: [disk_ways.Way("", in_memory=True)])
    monkeypatch.setattr(images, "SWAP_SIGNATURE", b"my holiday photos")
    assert "lacks the swap signature" in succeed("hello").notes[0]


def test_programs_get_the_kernel_that_is_optimised_across_files(monkeypatch, usual):
    def image(**options):
        return programs.prepare(programs.configure("clock", **options),
                                programs.Job(["hello"])).kernel

    monkeypatch.setattr(kernel, "takes_fast", lambda: True)
    fast = image()
    assert b"GNU GIMPLE" in fast.read_bytes(), "the compiler did not join the files"
    assert counts() == usual
    monkeypatch.setattr(kernel, "takes_fast", lambda: False)
    assert image() != fast == image(tuned=True, realtime=True)
    assert counts() == usual


def test_the_device_zeroes_used_frames_or_else_the_cpu_does(monkeypatch, tmp_path):
    def fill():
        return boot("sequential 1500 1", frames=400, tuned=True)

    with_device, name = fill(), machine.ZEROS
    assert with_device.exit_status == 0 and with_device.counts["zeroed_ahead"] > 800
    monkeypatch.setattr(machine, "ZEROS", "opt/another")
    assert fill() == with_device
    (tmp_path / "ones").write_bytes(b"\xff" * 100)
    monkeypatch.setenv("FAULTLINE_QEMU_FLAGS", f"-fw_cfg name={name},file={tmp_path}/ones")
    assert b"wrong contents" in fill().stderr


def test_a_way_that_qemu_refuses_is_tried_once(monkeypatch, usual):
    monkeypatch.setattr(disk_ways, "DIRECT", WRONG)
    monkeypatch.setattr(limits, "spare_memory", lambda: 1 << 40)
    assert WRONG in disk_ways.worth_trying(1)
    assert counts() == usual and WRONG not in disk_ways.worth_trying(1)


def test_any_other_refusal_is_reported_at_once(monkeypatch):
    monkeypatch.setenv("FAULTLINE_QEMU_FLAGS", "-unheard-of")
    with pytest.raises(ToolError, match="unheard-of: invalid option"):
        counts()
    assert not disk_ways.refused


def test_a_disk_is_kept_in_memory_only_if_there_is_plenty(monkeypatch, tmp_path):
    (tmp_path / "meminfo").write_text("MemFree: 1 kB\nMemAvailable:   4096 kB\n")
    monkeypatch.setattr(limits, "MEMORY", tmp_path / "meminfo")
    assert disk_ways.worth_trying(2 << 20) == [disk_ways.DIRECT, disk_ways.RING]
    assert disk_ways.worth_trying(3 << 20) == [disk_ways.RING]
    monkeypatch.setattr(limits, "memory_limits", lambda: [[1 << 20]])
    assert disk_ways.worth_trying(1 << 20) == [disk_ways.RING]


def test_qemus_own_bios(monkeypatch, usual):
    monkeypatch.setenv("FAULTLINE_QEMU_FLAGS", "-bios bios-256k.bin")
    assert counts() == usual
