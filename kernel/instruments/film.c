/* film=1: pictures of memory, each a line of JSON, which tools/web/report/picture.js draws.
 *
 *   time, busy, faults   so far; times are in nanoseconds
 *   frames               12 hexadecimal digits for each: its state, its bits, its pid and its page
 *   every                the picture has one frame in so many
 *   disk, queued         the first requests, each [is a write, pid, pages]; and how many there are
 *   processes            each [pid, name in hexadecimal, state, resident pages]
 *
 * A picture is taken as a stretch of time ends, and shows how things stood during it. So a wait for
 * the disk is in as many pictures as its length deserves. */
#include "drivers/link.h"
#include "kernel/clock.h"
#include "kernel/instruments/inspect.h"
#include "lib/format.h"
#include "mm/disk_transfer.h"
#include "mm/observer.h"

#define MOST_FRAMES   4096
#define MOST_REQUESTS 32
#define LIVE_GAP      (NS_PER_SECOND / 10)

/* Nobody knows how long a run will be, so the gaps grow with it. Each is the time so far, divided
 * by MOST_PICTURES, or by the number of such pictures that would fill MOST_BYTES. */
#define MOST_PICTURES 2000u
#define MOST_BYTES    (8u << 20)
#define SHORT_RUN     (NS_PER_SECOND / 10) /* the gaps begin as if the run were that long */

enum {
    BIT_REFERENCED = 1,
    BIT_DIRTY = 2,
    BIT_HAND = 4
};

static uint32_t wanted;
static uint64_t next_time;
static size_t picture_bytes;

static void put(const char *text, size_t length)
{
    link_write(STREAM_FILM, text, length);
    picture_bytes += length;
}

static PRINTF_LIKE(1) void print(const char *pattern, ...)
{
    char text[120];

    put(text, FORMAT_ARGUMENTS(text, sizeof text, pattern));
}

/* `print` would take most of a filmed run's time. */
static void put_digits(uint64_t number, unsigned count)
{
    char text[16];

    for (unsigned i = count; i-- > 0; number /= 16)
        text[i] = "0123456789abcdef"[number % 16];
    put(text, count);
}

/* 0 if several processes map it, or only a file does. */
static unsigned owner_of(const struct frame *frame)
{
    return frame->mappings && frame_has_one_mapper(frame) ? MAX(frame->mappings->space->pid, 0) : 0;
}

static void put_frame(const struct frame *frame)
{
    uint64_t bits = frame_referenced(frame) * BIT_REFERENCED | frame_dirty(frame) * BIT_DIRTY |
                    frame_is_at_hand(frame) * BIT_HAND;
    uint32_t page = frame->mappings ? frame->mappings->page / PAGE_SIZE : 0;

    put_digits((uint64_t)frame->state << 44 | bits << 40 |
                   (uint64_t)(owner_of(frame) & 0xfffff) << 20 | page,
               12);
}

static void put_disk(void)
{
    unsigned count = 0;

    print("\"disk\":[");
    for (const struct frame *first = NULL; (first = transfer_after(first)); count++) {
        unsigned pages = 0;

        for (const struct frame *frame = first; frame; frame = frame->next_in_transfer)
            pages++;
        if (count < MOST_REQUESTS)
            print("%s[%d,%u,%u]", count ? "," : "", first->writing, owner_of(first), pages);
    }
    print("],\"queued\":%u,", count);
}

static void put_processes(void)
{
    unsigned count = 0;

    print("\"processes\":[");
    for_each_process (process) {
        if (!process->space)
            continue;
        print("%s[%d,\"", count++ ? "," : "", process->pid);
        for (const char *c = process->name; *c; c++)
            put_digits((uint8_t)*c, 2);
        print("\",\"%s\",%u]", process_state_name(process), process->space->resident);
    }
    print("]");
}

static void take_picture(void)
{
    unsigned every = (settings.frames - 1) / MOST_FRAMES + 1;
    uint64_t now = clock_now();

    picture_bytes = 0;
    print("{\"time\":%llu,\"busy\":%llu,\"faults\":%llu,", now, clock_busy_time(), totals.faults);
    print("\"every\":%u,\"frames\":\"", every);
    for (unsigned i = 0; i < settings.frames; i += every)
        put_frame(&frame_table[i]);
    print("\",");
    put_disk();
    put_processes();
    print("}\n");

    if (settings.console) { /* somebody is watching now */
        link_flush();
        next_time = now + LIVE_GAP;
    } else {
        next_time = now + MAX(now, SHORT_RUN) / MIN(MOST_PICTURES, MOST_BYTES / picture_bytes);
    }
}

/* The host decides when an interrupt comes, and a film must be the same on every run. */
static bool ends_a_stretch(enum event_kind kind)
{
    return kind == EVENT_TIME_PASSED ||
           (kind == EVENT_PROGRAM_TRAPS && (current->frame->vector == TRAP_PAGE_FAULT ||
                                            current->frame->vector == TRAP_SYSTEM_CALL));
}

static void observe(const struct event *event)
{
    bool is_last = event->kind == EVENT_EXITS && current == processes;

    if (is_last || (clock_now() >= next_time && ends_a_stretch(event->kind)))
        take_picture();
    if (is_last)
        next_time = NEVER;
}

OBSERVER(film) = {
    .settings = {{"film", &wanted, 0, 1, "1 reports pictures of memory"}},
    .group = "boot",
    .needs_traps = true,
    .observe = HOOK(observe),
};
