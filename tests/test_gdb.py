"""The extension's commands, through real gdb."""

import re
import shlex

import pytest
from gdb_support import answers, json_after, rows
from support import ROOT, TEXTBOOK, built, json_of

LOOKS = ["why", "walk $esp", "frames", "regions", "swap", "vmstat"]
MATRIX = ["--frames", "8", "matrix", "96", "columns"]
UNTIL_USER_MODE = "python while gdb.parse_and_eval('$cs & 3') == 0: gdb.execute('stepi')"


def words_of(text):
    return " ".join(text.split())


def test_the_first_eviction_of_a_string():
    _, stop, frames, backtrace, vmstat = answers(
        ["break-evict", "continue", "frames", "backtrace", "vmstat"],
        "refs", "--policy", "fifo", "--frames", "3", "1 2 3 4")
    assert "Victim: page 1 in frame 0" in stop
    assert [row[:2] for row in rows(frames)] == [["0", "1"], ["1", "2"], ["2", "3"]]
    assert rows(frames)[0][-1] == "victim"
    assert re.search(r"(?s) page_fault .* at mm/fault.c:\d+.* main .* at user/replay.c:\d+",
                     backtrace)
    assert "optimized out" not in "".join(re.findall(r".* at mm/(?:fault|evict).c.*", backtrace))
    assert "references 3 faults 3" in words_of(vmstat)


def test_the_tour_does_what_its_page_says():
    page = (ROOT / "docs/gdb.md").read_text()
    words = shlex.split(re.search(r"^\$ tools/faultline gdb (.*)", page, re.MULTILINE)[1])
    session = "".join(re.findall(r"(?s)```gdb\n(.*?)```", page))
    steps = [step.splitlines() for step in session.split("(gdb) ")[1:]]

    def steady(text):
        return re.sub(r"0x\w{8}|(?<=\.[ch]:)\d+|(?<=#)\d+ *|(?<=index )\d+|(?<=\[)\d+", "N", text)

    said = answers([command for command, *_ in steps], *words)
    assert len(said) == len(steps) > 20
    for (command, *shown), answer in zip(steps, said):
        pattern = r"\n(?:.*\n)*".join(".*".join(map(re.escape, steady(line).split("...")))
                                      for line in shown)
        assert re.search(f"^{pattern}$" if shown else r"\w", steady(answer), re.MULTILINE), command


def test_every_command_has_help_and_waits_for_the_kernel():
    names = ["break-fault", "break-evict", *(look.split()[0] for look in LOOKS)]
    overview, *said = answers(["help faultline", *(f"help {name}" for name in names), *LOOKS],
                              "refs", "1", status=1)
    for name, text in zip(names, said):
        assert f"\n{name} " in overview and f"Usage: {name}" in text
    assert all(text.startswith("The kernel has not started yet") for text in said[len(names):])


def test_mistakes_get_one_line():
    expected = {"break-fault z": "no page 'z'. Its pages are: a 7", "break-evict 8": "no page '8'",
                "walk": "needs an address", "walk 8": "no page '8'", "walk nil": 'No symbol "nil"',
                "walk 1.5": "not a 32-bit address", "walk 1LL << 32": "not a 32-bit address",
                "regions 9": "no process '9'. Processes: 1", "frames x": "takes `all` or nothing"}
    said = answers(["break-fault", "continue", *expected], "refs", "a 7", status=1)[2:]
    for text, part in zip(said, expected.values()):
        assert part in text and text.count("\n") == 1


@pytest.mark.parametrize("command, stops", [
    ("break-fault", ["Fault: read of page a", "Fault: read of page 7", "Fault: read of page c",
                     "Fault: read of page 7"]),
    ("break-fault 007", ["Fault: read of page 7", "Fault: read of page 7"]),
    ("break-fault -soft A", ["Fault: read of page a", "Soft fault: read of page a"]),
    ("break-evict", ["Victim: page 7 in frame 1", "Victim: page a in frame 0"]),
    ("break-evict a", ["Victim: page a in frame 0"]),
])
def test_breaks_stop_for_the_pages_of_the_string(command, stops):
    said = answers([command, *["continue"] * (len(stops) + 1)],
                   "refs", "--policy", "lru", "--frames", "2", "A 7 a c 7")
    assert re.findall(r"(?m)^((?:Fault|Soft fault|Victim): [\w ]+)", "".join(said)) == stops
    assert "4 faults in 5 references" in said[-1]


@pytest.mark.parametrize("policy, flags", [("aging", []), ("opt", []),
                                           ("clock", ["--set", "soft-bits=1"])])
def test_frames_agrees_with_the_kernels_report(policy, flags):
    words = ["--policy", policy, *flags, "1 2w 3 1 4 2 5w 1 2"]
    result, said = json_after(["break string_end", "continue", "frames"], "refs", *words)
    shown = rows(re.search(r"(?s)frame  page.* taken", said)[0])
    assert [(row[1], int(row[3]), int(row[4])) for row in shown] == [
        (frame["page"], frame["r"], frame["m"]) for frame in result["resident"]]
    if policy == "aging":
        assert [int(row[-1], 2) for row in shown] == [each["value"] for each in result["resident"]]


def test_walk_agrees_with_qemu():
    addresses = [hex(address) for address in (*range(0xbf6f6123, 0xbf701000, 0x1000), 0, 0x8048010,
                                              0xbffffffc, 0xc0100004, 0xc0765432)]
    *said, tlb, registers = answers(
        ["break-evict", "ignore 1 40", "continue",
         *(f"{verb} {address}" for address in addresses for verb in ("walk", "monitor gva2gpa")),
         "monitor info tlb", "monitor info registers"], "run", *MATRIX)[3:]
    flags = {int(page, 16): bits for page, bits in re.findall(r"(\w{16}): \w{16} (\S+)", tlb)}
    for address, walk, qemu in zip(addresses, said[::2], said[1::2]):
        assert re.search(r"CR3 +0x(\w+)", walk)[1] == re.search(r"CR3=(\w+)", registers)[1]
        ours, theirs = re.findall(r"physical +(\w+)", walk), re.findall(r"gpa: (\w+)", qemu)
        assert [int(each, 16) for each in ours] == [int(each, 16) for each in theirs]
        assert ours or "Unmapped" in qemu
        if ours and "4 MiB" not in walk:
            entry = re.search(r"table\[.*", walk)[0].split()
            named = {"dirty": "D", "accessed": "A", "user": "U", "writable": "W"}
            assert ({letter for name, letter in named.items() if name in entry}
                    == set(flags[int(address, 16) & ~0xfff]) - {"-"})
    assert all(kind in "".join(said) for kind in ("swap slot", "no region", "4 MiB", "in use"))


def test_regions_and_swap_add_up_to_the_kernels_own_figures():
    frames, regions, swap, resident, swapped, used = answers(
        ["break-evict", "ignore 1 40", "continue", "frames", "regions", "swap",
         "output active_space->resident", "output active_space->swapped",
         "output swap_used_slots()"], "run", *MATRIX)[3:]
    assert sum(int(row[4]) for row in rows(regions)) == len(rows(frames)) == int(resident)
    assert sum(int(row[5]) for row in rows(regions)) == swap.count("on disk") == int(swapped) > 0
    assert len(rows(swap)) == int(used)


def test_a_backtrace_crosses_a_fault_inside_a_system_call():
    in_kernel_write = "fault->write && fault->registers.eip >= 0xc0000000"
    backtrace, why = answers(["tbreak main", "continue", f"break fault_handle if {in_kernel_write}",
                              "continue", "backtrace", "why"],
                             "run", "--frames", "16", "buffers", "one_large_read")[4:]
    assert re.search(r"(?s)<signal handler called>.* user_copy .* syscall .*<signal handler called>"
                     r".* at user/tests/buffers.c:\d+.* main .* at user/", backtrace)
    assert "write, kernel mode" in why and "in user_copy" in why


def test_a_backtrace_crosses_a_hidden_stack():
    walk, backtrace = answers(["break-evict", "continue", "walk 0xbfffff00", "backtrace"],
                              "run", "--policy", "lru", "--frames", "12", *MATRIX[2:])[2:]
    assert "hidden" in walk
    assert re.search(r"(?s) fill .* at user/matrix.c:\d+.* main .* at user/matrix.c:\d+", backtrace)


def test_a_backtrace_holds_at_every_instruction_of_the_trap_entry():
    step = ["stepi", "backtrace"]
    said = answers(["break-fault", "continue", "tbreak *trap_entries[14]", "delete 1", "continue",
                    *step * 13, "tbreak *leave_trap", "continue", *step * 8], "refs", "1 2")
    backtraces = [text for text in said if text.startswith("#0")]
    assert len(backtraces) == 21
    assert all(re.search(r" main \(argc=4, .* at user/replay.c", text) for text in backtraces)


@pytest.mark.parametrize("case, code, reason", [
    ("jump_to_null", "0x4: page not present, read", "no region holds the address"),
    ("write_text", "0x7: page present, write", "its region does not allow the access"),
])
def test_why_explains_a_bad_access(case, code, reason):
    said = answers(["break-fault", *["continue", "why"] * 8], "run", "crash", case, status=139)
    [why] = [why for stop, why in zip(said, said[1:]) if "Bad access" in stop]
    assert code in why and f"The process is killed, because {reason}." in words_of(why)


def test_copy_on_write_is_a_soft_fault_on_a_shared_frame():
    why, frames = answers(["tbreak process_fork", "continue", "break-fault -soft", "continue",
                           "why", "frames"], "run", "cow", "parent_writes")[4:]
    assert "page present, write" in why and "the writer gets a copy" in words_of(why)
    assert "1,2" in [row[2] for row in rows(frames)]


def test_commands_work_in_user_mode_with_the_symbols_of_the_running_program():
    said = answers(["tbreak fault_handle if current->name[0] == 'm'", "continue", "break fill",
                    "continue", "backtrace", *LOOKS], "run", "together", "matrix", "32")
    stop, backtrace, why, walk, frames, regions, swap, vmstat = said[3:]
    assert "moves the virtual clock on" in stop and "user/matrix.c" in backtrace
    assert why.startswith("No page fault is being served")
    assert "process 2 (matrix)" in walk and "/bin/matrix" in regions
    assert {row[2] for row in rows(frames)} == {"1", "2"}
    assert swap == "0 slots in use\n" and re.search(r"faults +[1-9]", vmstat)


def test_why_names_the_variable():
    *_, why = answers(["tbreak go_down_columns", "continue", "break-fault", "continue", "continue",
                       "continue", "why"], "run", built("build/linux/blamed"), "columns", "1")
    assert re.search(r"byte [\d,]+ of the variable tall ", words_of(why))


def test_pretty_printers():
    said = answers(["break-evict", "continue", "print *victim", "print victim->mappings->page",
                    "print *pte_find(active_space, victim->mappings->page)", "print (pte_t)0x5008",
                    "print (struct frame *)4"], "refs", "--frames", "1", "7w 8")[2:]
    expected = (r"frame 0: page 7, in use, R=0 M=1 = \{state = FRAME_IN_USE", r"= 0xb\w{4}000$",
                r"<frame 0: present writable user dirty ", r"<slot 5: not-present swapped>",
                r"\) 0x4$")
    for text, pattern in zip(said, expected):
        assert re.search(pattern, text)


def test_nothing_changes_the_result_of_a_string():
    words = ["--policy", "nru", "--steps", TEXTBOOK]
    result, said = json_after(["break-evict", "continue", *LOOKS, "next 20", "delete 1",
                               "break-fault", "continue", "frame function main", "tbreak *$pc",
                               "continue", "print $cs & 3", "stepi 30", "next 5", *LOOKS],
                              "refs", *words)
    assert "class " in said and "$1 = 3" in said
    assert result == json_of("refs", *words)


@pytest.mark.parametrize("policy", ["nru", "lru"])
def test_looking_and_stepping_change_no_count_of_a_program(policy):
    words = ["--policy", policy, *MATRIX]
    result, said = json_after(
        ["break-evict", "continue", *LOOKS, "backtrace", "next 20", "continue", "delete",
         "tbreak *leave_trap if (((struct trap_frame *)$esp)->cs & 3) == 3", "continue",
         UNTIL_USER_MODE, "print $cs & 3", *LOOKS, "stepi 100"], "run", *words)
    assert "$1 = 3" in said
    assert result == json_of("run", *words)


@pytest.mark.parametrize("verb", ["step", "next"])
def test_stepping_a_program_passes_over_its_faults(verb):
    """Under lru, nearly every line faults."""
    said = answers(["tbreak main", "continue", *[verb, "output $cs & 3"] * 12],
                   "run", "--policy", "lru", "matrix", "8")
    assert said[3::2] == ["3"] * 12


def test_step_enters_the_policy_and_every_caller_shows_its_variables():
    *_, inside, callers = answers(
        ["break-fault 1", "continue", "continue", "tbreak pool_nominate", "continue", "next 2",
         "step", "backtrace full"], "refs", "--frames", "3", "1w 2w 3 4 1")
    assert inside.startswith("choose_victim (pool=0x")
    kernel, trap, _ = callers.partition("<signal handler called>")
    assert trap and "page_fault" in kernel and "optimized out" not in kernel
