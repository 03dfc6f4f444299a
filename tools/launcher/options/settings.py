"""Checks --policy, --frames, --seed and --set before anything boots.

The keys, limits and rules are those of mm/support/settings.c, the mechanisms and the policy.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from launcher.errors import UsageError, did_you_mean
from launcher.host import build
from launcher.options import policies
from launcher.options.policies import Policy

EXPLAIN = "build/host/explain"
FLAG_FOR_BOOT_SETTING = {"frames": "--frames", "seed": "--seed", "tuned": "--tuned",
                         "virtual-clock": "--realtime", "steps": "--steps", "trace": "--trace"}
FLAG_MISTAKEN_FOR_KEY = {"policy": "--policy", "tick": "--tick", "page-size": "--page-size",
                         "tlb": "--tlb", "tlb-ways": "--tlb N:WAYS"}


class Config(NamedTuple):
    """A policy and its settings, known to be good."""

    policy: Policy  # its settings hold the values in force
    frames: int
    words: list[str]  # name=value, for the kernel or the simulator; `frames` is not among them
    window: int = 0  # of --window

    def number(self, key: str) -> int:
        return int(self.policy.settings[key].value or 0)

    @property
    def tlb(self) -> str | None:
        """As --tlb gave it."""
        return next((word.removeprefix("tlb=") for word in self.words if word.startswith("tlb=")),
                    None)


def check_key(policy: Policy, key: str, program: bool) -> None:
    if not key:
        raise UsageError("--set needs KEY=VALUE, such as ref-on-load=0")
    setting = policy.settings.get(key)
    flag = FLAG_FOR_BOOT_SETTING.get(key) or FLAG_MISTAKEN_FOR_KEY.get(key)
    if flag and (not setting or setting.group == "boot"):
        raise UsageError(f"--set cannot change {key}: use {flag}")
    if setting and setting.group == "boot":
        raise UsageError(f"--set cannot change {key}: the command sets it itself")
    if setting and setting.group == "program" and not program:
        raise UsageError(f"--set {key} applies to programs (`faultline run`), "
                         "not to a reference string or a trace")
    if setting:
        return
    owners = [name for name in policies.having_option(key) if name != policy.name]
    if owners:
        raise UsageError(f"--set {key} is an option of {' and '.join(owners)}, "
                         f"not of {policy.name}")
    keys = [each.name for each in policy.settings.values() if each.group != "boot"]
    raise UsageError(f"--set: unknown key '{key}'{did_you_mean(key, keys)}. "
                     "`faultline policies` lists the keys")


def tidy(assignment: str) -> str:
    """`Low_Water = 4` is `low-water=4`."""
    key, equals, value = assignment.lower().partition("=")
    return key.strip().replace("_", "-") + equals + value.strip()


def host_targets(policy: str) -> list[str]:
    """What every run needs built."""
    return [policies.simulator_target(policy), EXPLAIN]


def build_early(name: str, targets: Callable[[str], list[str]]) -> None:
    """Those, and the policy's other `targets`."""
    policy = policies.resolve(name)
    build.make_early(*host_targets(policy), *targets(policy))


def check(policy: Policy, frames: int, seed: int, assignments: list[str], program: bool) -> None:
    if policy.most_frames and frames > policy.most_frames:
        raise UsageError(f"--frames: {policy.name} takes at most {policy.most_frames} frames, "
                         f"not {frames}")
    for key, value in ("frames", frames), ("seed", seed):
        limits = policy.settings[key]
        if not limits.least <= value <= limits.most:
            raise UsageError(f"--{key} must be from {limits.least} to {limits.most}, not {value}")
    for assignment in assignments:
        check_key(policy, assignment.partition("=")[0], program)


def configure(name: str, frames: int, seed: int = 1, assignments: Sequence[str] = (), *,
              program: bool = False, boot: Sequence[str] = (), tlb: str | None = None) -> Config:
    """`name` and `assignments` are as the user typed them. `program` allows the keys that mean
    nothing for a reference string. `boot` is the command's own settings, such as tuned=1."""
    name = policies.resolve(name)
    build.make(*host_targets(name))
    assignments = [tidy(assignment) for assignment in assignments]
    words = [f"seed={seed}", *boot, *[f"tlb={tlb}"] * (tlb is not None), *assignments]
    try:
        policy = policies.describe(name, [f"frames={frames}", *words])
    except UsageError:  # the simulator's complaint names no flag, so ours come first
        check(policies.describe(name), frames, seed, assignments, program)
        raise
    check(policy, frames, seed, assignments, program)
    return Config(policy, frames, words)
