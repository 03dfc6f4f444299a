/* Formats the lines of a trace, and hands them to the link. */
#include "mm/trace.h"

#include "drivers/link.h"
#include "lib/format.h"
#include "lib/linux.h"
#include "mm/counters.h"

static struct line {
    char kind; /* its first letter */
    enum trace_mark mark;
    uint64_t number;
    uint64_t ticks_after, own_ticks_after;
} waiting[64];

static unsigned waiting_count;
static uint64_t references, own_ticks_untold;
static bool caveats[CAVEATS];

static PRINTF_LIKE(1) void print(const char *pattern, ...)
{
    char text[REPLAY_SETTINGS_BYTES + 100];

    link_write(STREAM_TRACE, text, FORMAT_ARGUMENTS(text, sizeof text, pattern));
}

void trace_begin(void)
{
    if (!settings.trace)
        return;
    print(TRACE_MAGIC " %u\n", TRACE_VERSION);
    print("policy %s\n", settings_for_replay(policy_name));
    print("seed %u\n", (unsigned)settings.seed);
}

static void print_ticks(uint64_t ticks)
{
    for (; ticks > 0; ticks--) {
        print(own_ticks_untold ? "t\n" : "i\n");
        own_ticks_untold -= own_ticks_untold > 0;
    }
}

void trace_flush(void)
{
    for (struct line *line = waiting; line < waiting + waiting_count; line++) {
        if (line->mark)
            print("%c %llx %c\n", line->kind, line->number, line->mark);
        else
            print("%c %llx\n", line->kind, line->number);
        own_ticks_untold += line->own_ticks_after;
        print_ticks(line->ticks_after);
    }
    waiting_count = 0;
}

static void add_line(char kind, uint64_t number, enum trace_mark mark)
{
    if (waiting_count == LENGTH(waiting)) {
        if (active_space)
            watch_collect_writes(active_space);
        trace_flush();
    }
    waiting[waiting_count++] = (struct line){kind, mark, number};
}

void trace_reference(const struct space *space, vaddr_t page, bool write, enum trace_mark mark)
{
    if (!settings.trace)
        return;
    add_line(write ? 'w' : 'r', space_page_id(space, page), mark);
    references++;
}

void trace_write(const struct space *space, vaddr_t page)
{
    for (struct line *line = waiting + waiting_count; line-- > waiting;) {
        if ((line->kind == 'r' || line->kind == 'w') &&
            line->number == space_page_id(space, page)) {
            line->kind = 'w';
            return;
        }
    }
}

void trace_free(const struct space *space, vaddr_t page)
{
    if (settings.trace)
        add_line('f', space_page_id(space, page), 0);
}

void trace_move(const struct space *space, vaddr_t from, vaddr_t to)
{
    if (!settings.trace)
        return;
    trace_flush();
    print("m %llx %llx\n", space_page_id(space, from), space_page_id(space, to));
}

void trace_own_tick(void)
{
    if (waiting_count > 0)
        waiting[waiting_count - 1].own_ticks_after++;
    else
        own_ticks_untold++;
}

void trace_tick(uint64_t ticks)
{
    if (waiting_count > 0)
        waiting[waiting_count - 1].ticks_after += ticks;
    else if (settings.trace)
        print_ticks(ticks);
}

void trace_fetch(const struct space *space, vaddr_t page)
{
    if (!settings.trace)
        return;
    if (space->instruction.holds > 0)
        add_line('h', space->instruction.holds, 0);
    add_line('a', space_page_id(space, page), 0);
}

void trace_loaded(const struct frame *frame)
{
    if (settings.trace && frame->mappings)
        add_line('l', frame_page(frame), 0);
}

void trace_cleared(const struct frame *frame)
{
    if (settings.trace)
        add_line('c', frame_page(frame), 0);
}

void trace_written(const struct frame *frame)
{
    if (settings.trace && !frame->claimed) /* a replay need not wait for a victim's write */
        add_line('o', frame->number, 0);
}

void trace_caveat(enum caveat caveat)
{
    caveats[caveat] = true;
}

/* Has the program touched this page of the file through this region? */
static bool has_touched(const struct space *space, const struct region *region,
                        const struct file *file, uint32_t offset)
{
    return region->file == file && region->file_end >= file->size &&
           offset - region->offset < region->end - region->start &&
           pte_get(space, region->start + (offset - region->offset));
}

/* Whether the two share a frame in this run or not, they may under other settings. */
void trace_check_sharing(const struct space *space, vaddr_t page)
{
    const struct region *region = settings.trace ? region_at(space, page) : NULL;

    if (!region || !region->file || region->protection & PROT_WRITE)
        return;
    for_each_region (other, space, 0, KERNEL_BASE)
        if (other != region && has_touched(space, other, region->file, region_offset(region, page)))
            trace_caveat(CAVEAT_SHARED);
}

void trace_end(void)
{
    static const char *const words[] = {EACH_CAVEAT(CAVEAT_WORD)};

    if (!settings.trace)
        return;
    trace_flush();
    caveats[CAVEAT_MECHANISMS] = !settings_are_plain();
    caveats[CAVEAT_SWAP] |= totals.disk_errors > 0;
    for (unsigned i = 0; i < CAVEATS; i++)
        if (caveats[i])
            print("caveat %s\n", words[i]);
    print("counted %llu %llu\n", totals.faults, totals.page_outs);
    print("end %llu\n", references);
}
