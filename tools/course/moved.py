"""Finds the functions and files of a lab.ini that was written before they moved or were renamed."""

from __future__ import annotations

import functools
from os.path import basename

from course import cutting, saved_text
from launcher.host import project, tree

POLICIES = "mm/policy/"  # their functions have the same names, and never move
SEARCHED = ("mm/", "kernel/", "drivers/", "lib/")

# A function of today, and the released ones that were renamed to it or merged into it.
SUCCESSORS = {
    "break_deadlock": "shortage_break_deadlock",
    "cluster_write": "slots_assign",
    "cluster_write_with_neighbours": "gather_cluster",
    "copy_page": "object_peek",
    "discard_copies": "cut_region",
    "disk_errors_report": "report_errors",
    "disk_write_failed": "retire_slot",
    "end_read": "on_read",
    "end_write": "on_written",
    "enqueue": "queue_for_disk",
    "file_place": "at_home",
    "file_start_read": "read_from_file",
    "frame_obtain_if_easy": "donor_for",
    "frame_take_free": "share_may_grow",
    "has_room_for": "object_has_room_for",
    "instruction_overrides": "must_stay",
    "link_mapping": "link_of set_link",
    "load_is_unsettled": "pager_turn_is_in_doubt",
    "mechanisms_after_fault": "frames_replenish",
    "mechanisms_move_page": "mechanisms_store mechanisms_load",
    "mechanisms_start_read": "mechanisms_extend_read",
    "mmap_protect": "set_protection",
    "move_heap_end": "mmap_set_heap_end",
    "object_entry": "entry_at",
    "page_hide": "page_revoke",
    "page_locate": "page_find_in_memory",
    "page_move": "mapping_move move_page",
    "page_show": "make_present",
    "pff_wish": "share_note_fault",
    "pool_pass_over": "pool_choose",
    "pool_withdraw": "pool_withdraw_victim",
    "pte_mapping": "pte_link",
    "recover_slot": "shortage_recover_slot",
    "share_open_pool": "create_pool",
    "shortage_wait_in_line": "wait_in_line",
    "skip_the_disk": "end_next",
    "slots_take": "take_run",
    "start_write": "page_out_start",
}
NAMES_NOW = {old: new for new, olds in SUCCESSORS.items() for old in olds.split()}


@functools.cache
def sources() -> list[str]:
    return [name for name in project.files() if name.startswith(SEARCHED)
            and not name.startswith(POLICIES) and name.endswith((".c", ".h"))]


@functools.cache
def functions_in(file: str) -> set[str]:
    path = tree.SOURCE / file
    return set(cutting.functions(saved_text.decode(path.read_bytes()))) if path.is_file() else set()


def is_known(function: str) -> bool:
    return function in NAMES_NOW or any(function in functions_in(file) for file in sources())


def file_now(file: str) -> str:
    """`file`, unless it has moved into a folder beneath its own."""
    top, name = file.removesuffix(basename(file)), basename(file)
    found = [] if (tree.SOURCE / file).exists() else [
        other for other in sources() if other.startswith(top) and basename(other) == name]
    return found[0] if len(found) == 1 else file


@functools.cache
def function_now(function: str, file: str) -> tuple[str, str]:
    """Its name and its file, which stay as they are unless just one other file has it."""
    file = file_now(file)
    if file.startswith(POLICIES) or function in functions_in(file):
        return function, file
    name = NAMES_NOW.get(function, function)
    homes = [other for other in sources() if name in functions_in(other)]
    homes = [other for other in homes if other.split("/")[0] == file.split("/")[0]] or homes
    return (name, homes[0]) if len(homes) == 1 else (function, file)
