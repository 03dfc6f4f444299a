"""What pages, frames and regions are called. A string's pages go by the names that were typed."""

from __future__ import annotations

import contextlib

import gdb

from faultline_gdb import kernel, tables
from faultline_gdb.kernel import PAGE_SIZE
from launcher.host.tree import constant

MOST_LISTED = 20
REGION_WORDS = {"ordinary": "zeros", "isolated": "string"}


def replaying() -> bool:
    return kernel.target.names is not None


def string() -> gdb.Value:
    """The `struct isolated_range` of a `refs` run."""
    for space in kernel.spaces():
        if space["isolated"]:
            return space["isolated"]
    raise gdb.GdbError("The string is not being replayed at this moment. `break-fault` stops at "
                       "its faults.")


def number_in_string(space: gdb.Value, address: int) -> int | None:
    own = space["isolated"]
    if replaying() and own and int(own["start"]) <= address < int(own["end"]):
        return (address - int(own["start"])) // PAGE_SIZE
    return None


def object_name(file: gdb.Value) -> str:
    own = file["name"].string(errors="replace")
    return f"/{own}" if own else f"[shared {int(file['number'])}]"


def name(space: gdb.Value, address: int) -> str:
    if space["object"]:
        return f"{object_name(space['object'])}+{kernel.page_start(address):#x}"
    names = kernel.target.names or {}
    return names.get(str(number_in_string(space, address)), f"{kernel.page_start(address):#010x}")


def number_named(text: str) -> int | None:
    """The number of the string's page that the user calls `text`."""
    spellings = [text, text.lower()]
    with contextlib.suppress(ValueError):
        spellings.append(str(int(text, 16 if text.lower().startswith("0x") else 10)))
    return next((int(number) for number, each in (kernel.target.names or {}).items()
                 if each in spellings), None)


def no_such_page(text: str) -> gdb.GdbError:
    names = list((kernel.target.names or {}).values())
    listed = " ".join(names[:MOST_LISTED] + ["..."] * (len(names) > MOST_LISTED))
    return gdb.GdbError(f"The string has no page '{text}'. Its pages are: {listed}")


def address_in(expression: str) -> int:
    value = gdb.parse_and_eval(expression)
    if value.type.strip_typedefs().code in (gdb.TYPE_CODE_FUNC, gdb.TYPE_CODE_ARRAY,
                                            gdb.TYPE_CODE_STRUCT):
        value = value.address
    is_whole = value is not None and value.type.code != gdb.TYPE_CODE_FLT
    if not is_whole or not -1 << 31 <= int(value) < 1 << 32:
        raise gdb.GdbError(f"'{expression}' is not a 32-bit address.")
    return int(value) & 0xffffffff


def region_at(space: gdb.Value, address: int) -> gdb.Value | None:
    """Below the stack, that is the stack, which a touch would grow."""
    for region in kernel.regions_of(space):
        if address < int(region["end"]):
            grows = kernel.enum_word(region["kind"]) == "stack"
            start = constant("lib/address.h", "STACK_LIMIT") if grows else region["start"]
            return region if address >= int(start) else None
    return None


def region_name(region: gdb.Value) -> str:
    if region["object"]:
        return object_name(region["object"])
    kind = kernel.enum_word(region["kind"])
    return f"[{REGION_WORDS.get(kind, kind)}]"


def first_filling(region: gdb.Value) -> str:
    return f"read from {region_name(region)}" if region["object"] else "filled with zeros"


def allows(region: gdb.Value, right: str) -> bool:
    return bool(int(region["protection"]) & constant("lib/linux.h", f"PROT_{right}"))


def frame_number(frame: gdb.Value) -> int:
    """A string's frames are numbered as in its table, and others by their place in memory."""
    if replaying() and frame["pool"] and frame["pool"]["isolated"]:
        return int(frame["number"])
    return int(frame - kernel.variable("frame_table"))


def mappers(frame: gdb.Value) -> list[gdb.Value]:
    """Its mappings by processes."""
    return [each for each in kernel.linked(frame["mappings"]) if each != frame["home"]]


def kept_by(frame: gdb.Value) -> gdb.Value | None:
    """The mapping by a file or shared memory that programs can write, if it has one."""
    home = frame["home"]
    return home if home and home["space"]["object"]["writable"] else None


def pages_in(frame: gdb.Value) -> list[str]:
    home = kept_by(frame)
    return list(dict.fromkeys(name(each["space"], int(each["page"]))
                              for each in [*mappers(frame), *([] if home is None else [home])]))


def r_and_m(frame: gdb.Value) -> tuple[int, int]:
    """As mm/usage_bits.h defines them."""
    kind = "SOFT_" if kernel.variable("settings")["soft_bits"] else ""
    bits = 0
    for mapping in kernel.linked(frame["mappings"]):
        bits |= tables.entry_of(mapping["space"], int(mapping["page"]))
    return (int(bool(frame["referenced"]) or tables.has(bits, f"{kind}ACCESSED")),
            int(bool(frame["dirty"] or frame["writing"]) or tables.has(bits, f"{kind}DIRTY")))


def value_of(frame: gdb.Value) -> str:
    signed = (int(frame["value"]) + (1 << 63)) % (1 << 64) - (1 << 63)
    policy = kernel.target.policy
    if signed == -1:
        return "never"
    return f"{signed:0{policy.value_bits}b}" if policy.value_bits else str(
        signed + policy.value_offset)


def frame_summary(frame: gdb.Value) -> str:
    facts = [kernel.enum_word(frame["state"])]
    if frame["mappings"]:
        facts = [f"page {' and '.join(pages_in(frame))}", *facts,
                 "R={} M={}".format(*r_and_m(frame))]
        if kernel.target.policy.value_name:
            facts.append(f"{kernel.target.policy.value_name} {value_of(frame)}")
    return f"frame {frame_number(frame)}: {', '.join(facts)}"
