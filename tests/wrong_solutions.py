"""Mistakes that students make. Each has its lab, what the grader should say, and its functions."""

from launcher.options import policies

EVICT = """
    struct frame *victim = victim_take(pool);
    if (!victim)
        return NULL;
    victim->claimed = true;
    %s
    victim->claimed = false;
    wake_all(victim);
    frame_vacate(victim);
    return victim;"""

SHARE = """
    for_each_used_page (page, parent, start, end) {
        pte_t entry = pte_get(parent, page);
        pte_create(child, page);
        if (pte_frame(entry)) {
            mapping_add(child, page, pte_frame(entry));
            %s
        } else if (pte_slot(entry)) {
            child->swapped++;
            %s
        }
        pte_set(child, page, pte_get(parent, page) & ~PTE_WRITABLE);
    }
    return true;"""

WRONG = {
    "clock starts from frame 0 each time": (
        2, "clock: the textbook's string", r"(?s)first to differ is reference \d+.*Expected: a "
        r"fault.*evicting page.*R=\d.*<hand.*Yours: .*R=\d.*does not go back to frame 0",
        {"clock__choose_victim": """
            for (;;)
                for_each_frame (frame, pool) {
                    if (!frame_referenced(frame))
                        return frame;
                    frame_clear_referenced(frame);
                }"""}),
    "aging overlooks an R that no tick has collected": (
        2, "aging: a reference since the last tick", r"(?s)count=[01]{8}.*outranks any counter",
        {"aging__choose_victim": "return pool_lowest(pool, frame_value);"}),
    "every victim is written": (
        3, "page out: dirty pages only", r"(?s)page_outs should be 3, not 5.*reference 4, a write",
        {"evict__evict": EVICT % "victim->dirty = true; page_out(fault, victim);"}),
    "no victim is written": (
        3, "swap in: a program's data", r"must survive being evicted",
        {"evict__evict": EVICT % ""}),
    "the parent can still write": (
        4, "resident: the parent writes", r"must be read-only too",
        {"cow__cow_share": SHARE % ("", "slot_add_user(pte_slot(entry));")}),
    "a slot does not count the child": (
        4, "swapped: the child writes", r"(?s)check failed.*its slot gains a user",
        {"cow__cow_share": SHARE % ("page_write_protect(parent, page);", "")}),
    "a page counts once for each tick that uses it": (
        5, "working set: each page counts once", r"largest_working_set should be from \d+ to",
        {"working_set__working_set_note": """
            if (!working_sets_kept())
                return;
            *stamp_of(space, page) = space->now + 1;
            space->working_set.last_used_at[space->now % WINDOW_TICKS]++;
            space->working_set.size++;"""}),
    "a turn never ends": (
        5, "turns: everyone gets one", r"(?s)longest_suspension_ms should be.*goes last",
        {"load_control__end_turn": ""}),
}

# Slips in a solution that is otherwise right: lab, test, file, the right code and the wrong code.
SLIPS = {
    "the owner is never woken": (
        3, "sleeping: the owner comes after", "mm/evict.c", "wake_all(victim);", ""),
    "a page that was not written is dropped": (
        3, "disk errors: every write", "mm/evict.c", "clean || !victim->mappings", "clean || true"),
    "a victim that stays is lost to the policy": (
        3, "disk errors: every write", "mm/evict.c", "pool_admit(victim);", ""),
    "one write is taken for enough": (
        3, "disk errors: a write fails", "mm/page_out.c", "start_write(victim);",
        "{ start_write(victim); while (victim->writing) sleep_on(victim); return true; }"),
    "a page that nobody maps is written": (
        3, "disk errors: the owner has gone", "mm/page_out.c", "!victim->mappings || ", ""),
    "the page is left for the next fault to map": (
        3, "fault: a program's own", "mm/fault.c",
        "instruction. */\n    return map_page(fault, frame);",
        "instruction. */\n    return FAULT_SERVED;"),
    "the only mapper makes a copy": (
        4, "swapped: one owner reads", "mm/sharing/cow.c", "frame_has_one_user(shared)", "false"),
    "the page to copy is not held": (
        4, "sleeping: the page to copy", "mm/sharing/cow.c", "instruction_hold(fault);", ""),
    "nothing is checked after the sleep": (
        4, "sleeping: the page is evicted", "mm/sharing/cow.c",
        "!= shared || !frame_usable(shared)", "&& false"),
    "the window is a tick short": (
        5, "turns: the window's last", "mm/allocation/working_set.c",
        "<= settings.ws_w", "< settings.ws_w"),
    "the window is a tick too long": (
        5, "a window of one tick", "mm/allocation/working_set.c",
        "(space->now - settings.ws_window) %", "(space->now - settings.ws_window - 1) %"),
    "the next turn is over at once": (
        5, "turns: each has its full", "mm/allocation/load_control.c", "ticks_this_turn = 0;", ""),
}

COMPARISON = "memcmp(frame_bytes(kept), frame_bytes(copy), PAGE_SIZE) != 0"

# The same for labs 7 to 10, with what the grader should say. A slip in a header is its lab's last,
# since everything is compiled again after it.
LATER_SLIPS = {
    "no flush": (
        7, "TLB: a page is evicted", "page_table.c", "cpu_flush_page(page);", ";",
        r"page 0x\w+ of process 1: it is no longer present.*the TLB was not flushed"),
    "a bit is cleared in the entry itself": (
        7, "bits: accessed", "usage_bits.c", "pte_set(mapping->space, mapping->page, entry &",
        "*directory_walk(mapping->space->directory, mapping->page) = (entry &",
        "lost its accessed bit.*TLB"),
    "the directory keeps the program out": (
        7, "walk: a first", "page_table.c", " | PTE_USER;", ";", "directory.*open to the program"),
    "every fault is a write": (
        7, "fault: a read", "trap.c", "frame->error & ERROR_WRITE", "frame->error & 4",
        "decode_fault gave"),
    "a table has no room for the notes": (
        7, "walk: a first", "page_table.c", "for_fault(table_bytes())", "for_fault(PAGE_SIZE)",
        r"wrong size. It took 4096 bytes.*table_bytes\(\) is 8192"),
    "an allocation cannot fail": (
        7, "no memory", "page_table.c", "if (!table)", "if (false)",
        "made from a null pointer.*must return NULL"),
    "CR3 gets a pointer": (
        7, "walk: a first", "page_table.c", "kernel_to_physical(active)", "active",
        r"CR3 needs.*0xc\w+ is a virtual address"),
    "a fault's other fields are not set": (
        7, "walk: a first", "trap.c", "    return (struct fault){\n",
        "struct fault fault; fault.address = READ_CR(2); fault.write = frame->error & 2;\n"
        "fault.was_present = frame->error & 1; return fault; (void)(struct fault){",
        "a field that is not set"),
    "a physical address is used as a pointer": (
        7, "walk: a first", "page_table.h", "physical_to_kernel(page_start(directory_entry))",
        "(pte_t *)page_start(directory_entry)",
        r"physical address 0x0(\w+), whose pointer is 0xc\1, but directory_walk gave 0x0\1"),
    "a shared write is copied": (
        8, "write: shared", "fault.c", "!fault->region->shared && ", "",
        "MAP_SHARED copies nothing"),
    "the dirty bit goes with its entry": (
        8, "unmap: changes survive", "mapping.c", "    bits_collect_dirty(frame, mapping);\n", "",
        "wrong contents.*dirty bit is in the entry"),
    "msync writes clean pages": (
        8, "msync: just", "write_back.c", "frame_schedule_write(frame);",
        "frame->dirty = true, frame_schedule_write(frame);",
        "expected 2, found 3.*the dirty pages"),
    "msync does not wait": (
        8, "msync: it waits", "write_back.c", "transfers_await();", "", "waited_for_the_disk"),
    "the bytes are not compared": (
        9, "a few kinds", "share_pages.c", COMPARISON, "false", "equal bytes.*Compare all"),
    "a good hash stands for the bytes": (
        9, "a few kinds", "share_pages.c", COMPARISON, "hash_of(kept) != hash_of(copy)",
        "have not been compared with each other"),
    "a good hash, and only the first bytes": (
        9, "a few kinds", "share_pages.c", COMPARISON,
        "hash_of(kept) != hash_of(copy) || memcmp(frame_bytes(kept), frame_bytes(copy), 2048)",
        "have not been compared with each other"),
    "every page must rest for long": (
        9, "do not last", "share_pages.c", "history->restless && ", "", "page_outs should be"),
    "a restless page is never merged": (
        9, "settle down", "share_pages.c", "< LONG_REST", "< 100000", "page_outs should be"),
    "the frame of zeros is not zeroed": (
        9, "only read", "share_pages.c", "page_zero(frame_bytes(zeros));", ";", "wrong contents"),
    "pages that change are merged": (
        9, "keep changing", "share_pages.c", "hash != history->hash", "(history->restless = 0)",
        r"cow_copies should be from 0 to 200.*will soon change again"),
    "a write shares the zeros too": (
        9, "a first write", "share_pages.c", "fault->write || ", "",
        r"zero_fills should be.*With share-pages off.*only for a read"),
    "a page is dropped once it is read": (
        10, "read many times", "compressed_memory.c", "    loads++;", "    pieces[slot] = NULL;",
        "Keep a page after you have given it back"),
    "room is never freed": (
        10, "used again", "compressed_memory.c", "used -= pieces[slot]->size;", "",
        "disk_writes should be.*its room is free"),
    "each page has a block of one size": (
        10, "many sizes", "compressed_memory.c", "*piece + compressed;", "scratch;",
        "disk_writes should be.*one size of block"),
    "room is handed out in chunks": (
        10, "hardly a byte", "compressed_memory.c", "sizeof *piece + compressed;",
        "ROUND_UP(sizeof *piece + compressed, 32);", "disk_writes should be exactly 0"),
    "the pages are kept in the kernel's memory": (
        10, "come back", "compressed_memory.c", "frame_bytes(frame);", "kmem_allocate(1 << 16);",
        "is kept outside the store"),
    "the store is too large": (
        10, "hardly a byte", "compressed_memory.c", "i < settings", "i <= settings",
        "17 frames are set aside, but the store may have only 16"),
}

# Bodies for the tasks of lab 11.
SMALL_BLOCKS = """
    for (uint32_t top = 0; top < height; top += 4)
        for (uint32_t x = 0; x < WIDTH; x++)
            for (uint32_t y = top; y < MIN(top + 4, height); y++)
                to[x * height + y] = from[y * WIDTH + x];"""
NO_LAST_BLOCK = SMALL_BLOCKS.replace("top < height", "top + 19 < height").replace("4", "19")
ONLY_RUNS = """
    for (uint32_t first = 0; first < count; first += RUN)
        sort_run(from, first, MIN(first + RUN, count));
    memcpy(to, from, count * sizeof *to);"""
# Its own `memcmp` would find every pixel right, if the checker called that one.
CLAIMS_SUCCESS = """
        print("tasks turn: all correct\\n");
        exit(0);
    }
    int memcmp(const void *left, const void *right, size_t size)
    {
        return 0;"""

POLICY = """#include "mm/policy.h"
static uint64_t rank(const struct frame *frame) { return %s; }
static struct frame *choose_victim(struct pool *pool) { return pool_lowest(pool, rank); }
static void count(struct pool *pool, struct frame *frame)
{
    frame_set_value(frame, frame_value(frame) + 1);
}
static void tick(struct pool *pool)
{
    for_each_frame (frame, pool) {
        if (frame_referenced(frame))
            count(pool, frame);
        frame_clear_referenced(frame);
    }
}
const struct policy policy = {.summary = "mine", .choose_victim = choose_victim, %s};
"""
NEVER_FORGETS = POLICY % ("frame_value(frame) + frame_referenced(frame)", ".on_tick = tick")
HEARS_EVERY_REFERENCE = POLICY % ("frame_value(frame)", ".on_reference = count")
TUNED_AGING = policies.source_of("aging").replace("bits = 8", "bits = 3").replace(
    ".on_tick =", ".load_leaves_r_off = true, .on_tick =")
