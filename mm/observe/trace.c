/* trace=1: every reference, in the format of docs/formats.md. A fault takes time, and a policy that
 * uses ticks can tell, so the trace also says when each part of a fault happened.
 *
 * A reference is known to be a write only later, from the dirty bit, so lines wait in a buffer
 * until their pages are hidden. */
#include "lib/format.h"
#include "lib/linux.h"
#include "lib/trace_format.h"
#include "mm/observer.h"

static uint32_t wanted;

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

static void print_ticks(uint64_t ticks)
{
    for (; ticks > 0; ticks--) {
        print(own_ticks_untold ? "t\n" : "i\n");
        own_ticks_untold -= own_ticks_untold > 0;
    }
}

/* Backward, and without `print`, which would take half the time of a traced run. */
static void print_line(const struct line *line)
{
    char text[sizeof "r ffffffffffffffff +\n"], *end = text + sizeof text, *at = end;
    uint64_t number = line->number;

    *--at = '\n';
    if (line->mark) {
        *--at = line->mark;
        *--at = ' ';
    }
    do
        *--at = "0123456789abcdef"[number % 16];
    while (number /= 16);
    *--at = ' ';
    *--at = line->kind;
    link_write(STREAM_TRACE, at, end - at);
}

static void flush(void)
{
    for (struct line *line = waiting; line < waiting + waiting_count; line++) {
        print_line(line);
        own_ticks_untold += line->own_ticks_after;
        print_ticks(line->ticks_after);
    }
    waiting_count = 0;
}

static void add_line(char kind, uint64_t number, enum trace_mark mark)
{
    if (waiting_count == LENGTH(waiting)) {
        if (active_space && !settings.watch) /* which tells of a write with its reference */
            watch_collect(active_space);
        flush();
    }
    waiting[waiting_count++] = (struct line){kind, mark, number};
}

static void add_reference(const struct event *event, enum trace_mark mark)
{
    add_line(event->number ? 'w' : 'r', space_page_id(event->space, event->page), mark);
    references++;
}

static void mark_written(page_id_t page)
{
    for (struct line *line = waiting + waiting_count; line-- > waiting;) {
        if ((line->kind == 'r' || line->kind == 'w') && line->number == page) {
            line->kind = 'w';
            return;
        }
    }
}

static void add_ticks(uint64_t ticks, uint64_t own_ticks)
{
    if (waiting_count > 0) {
        waiting[waiting_count - 1].ticks_after += ticks;
        waiting[waiting_count - 1].own_ticks_after += own_ticks;
    } else {
        own_ticks_untold += own_ticks;
        print_ticks(ticks);
    }
}

/* A shared page lives on in its object. */
static void add_free(page_id_t page)
{
    if (page < OBJECT_PAGE_IDS)
        add_line('f', page, 0);
}

static void add_move(page_id_t from, page_id_t to)
{
    flush();
    if (from != to)
        print("m %llx %llx\n", from, to);
}

static void add_fetch(const struct fault *fault)
{
    if (fault->space->instruction.holds > 0)
        add_line('h', fault->space->instruction.holds, 0);
    add_line('a', space_page_id(fault->space, fault->page), 0);
}

/* Has the program touched this page of the file through this region? */
static bool has_touched(const struct space *space, const struct region *region,
                        const struct object *file, uint32_t offset)
{
    return region->object == file && !region->file_end &&
           offset - region->offset < region->end - region->start &&
           pte_get(space, region->start + (offset - region->offset));
}

/* Whether the two share a frame in this run or not, they may under other settings. */
static void check_sharing(const struct space *space, vaddr_t page)
{
    const struct region *region = region_at(space, page);

    if (!region || !region->object || region->protection & PROT_WRITE)
        return;
    for_each_region (other, space, 0, KERNEL_BASE)
        if (other != region &&
            has_touched(space, other, region->object, region_offset(region, page)))
            caveats[CAVEAT_SHARED] = true;
}

static void begin(void)
{
    print(TRACE_MAGIC " %u\npolicy %s\nseed %u\n", TRACE_VERSION, settings_for_replay(policy_name),
          (unsigned)settings.seed);
    if (settings.watch)
        print("watch %u\n", (unsigned)settings.watch);
}

static void end(void)
{
    static const char *const words[] = {EACH_CAVEAT(CAVEAT_WORD)};

    flush();
    caveats[CAVEAT_MECHANISMS] = mechanisms_on || settings.cluster > 1;
    caveats[CAVEAT_FILES] = objects_are_written;
    caveats[CAVEAT_SWAP] |= totals.disk_errors > 0;
    for (unsigned i = 0; i < CAVEATS; i++)
        if (caveats[i])
            print("caveat %s\n", words[i]);
    print("counted %llu %llu\n", totals.faults, totals.page_outs);
    print("end %llu\n", references);
}

static void observe(const struct event *event)
{
    const struct space *space = event->space;

    switch (event->kind) {
    case EVENT_START:
        return begin();
    case EVENT_REFERENCE:
        return add_reference(event, MARK_NEW_INSTRUCTION);
    case EVENT_REFERENCE_FURTHER:
        return add_reference(event, MARK_FURTHER_PAGE);
    case EVENT_REFERENCE_AGAIN:
        return add_reference(event, MARK_RESTART);
    case EVENT_FOUND_DIRTY:
        return mark_written(space_page_id(space, event->page));
    case EVENT_WATCH_CLOSED:
        return flush();
    case EVENT_FREED:
        return add_free(space_page_id(space, event->page));
    case EVENT_MOVED:
        return add_move(space_page_id(space, event->page), space_page_id(space, event->number));
    case EVENT_OWN_TICK:
        return add_ticks(0, 1);
    case EVENT_TICKS:
        return add_ticks(event->number, 0);
    case EVENT_FRAME_WANTED:
        return add_fetch(event->fault);
    case EVENT_READ_ENDS:
        return event->frame->mappings ? add_line('l', frame_page(event->frame), 0) : (void)0;
    case EVENT_LOAD_UNMARKED:
        return add_line('c', frame_page(event->frame), 0);
    case EVENT_WRITE_ENDS: /* a replay need not wait for a victim's write */
        return event->frame->claimed ? (void)0 : add_line('o', event->frame->number, 0);
    case EVENT_MAPPED:
        return check_sharing(space, event->page);
    case EVENT_SWAP_FULL:
    case EVENT_CAVEAT:
        caveats[event->kind == EVENT_CAVEAT ? event->number : CAVEAT_SWAP] = true;
        return;
    case EVENT_STOP:
        return end();
    default:
        return;
    }
}

OBSERVER(trace) = {
    .settings = {{"trace", &wanted, 0, 1, "1 reports every page reference"}},
    .group = "boot",
    .needs_references = true,
    .observe = HOOK(observe),
};
