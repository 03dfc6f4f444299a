/* The disk's queue. One list holds every transfer:
 *
 *   oldest ... (the disk is done with these) ... on_disk ... (these are waiting) ... newest
 *
 * The disk's interrupt moves `on_disk` along. The clock ends transfers from `oldest`. */
#include "mm/disk_transfer.h"

#include "drivers/cpu.h"
#include "mm/hard_cases/disk_errors.h"
#include "mm/hard_cases/waiting_line.h"
#include "mm/observer.h"
#include "mm/support/counters.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"
#include "mm/usage_bits.h"

#define READ_ATTEMPTS 3 /* a write that fails tries another slot instead */

_Static_assert(TRANSFER_PAGES <= DISK_MOST_PAGES, "a transfer must fit in one request");

struct transfer {
    enum transfer_kind kind;
    struct frame *frames; /* the first of them */
    struct transfer *next;
    uint64_t end_time;
    unsigned attempts;
    bool ok;
};

static struct transfer *transfers; /* one for each frame, since any can be a transfer's first */
static struct transfer *oldest, *on_disk, *newest;

uint64_t transfers_next_end = NEVER;

#define for_each_frame_of(each, transfer)                                                          \
    for (struct frame *each = (transfer)->frames; (each); (each) = (each)->next_in_transfer)

void transfers_init(void)
{
    transfers = kmem_allocate_at_boot(settings.frames * sizeof *transfers, "the disk's queue");
}

/* ---- Starting a transfer ---- */

/* Call when `oldest` or `on_disk` has changed. */
static void note_next_end(void)
{
    bool is_known = oldest && (settings.virtual_clock || oldest != on_disk);

    transfers_next_end = is_known ? oldest->end_time : NEVER;
}

static void on_disk_done(bool ok);

static void feed_disk(void)
{
    static paddr_t pages[TRANSFER_PAGES];
    unsigned count = 0;

    while (on_disk && (on_disk->kind == TRANSFER_DELAY || swap_disk.dead)) {
        on_disk->ok = on_disk->kind == TRANSFER_DELAY;
        on_disk = on_disk->next;
    }
    if (!on_disk)
        return;
    for_each_frame_of (frame, on_disk)
        pages[count++] = frame_address(frame);

    struct disk_request request = {on_disk->kind == TRANSFER_WRITE, on_disk->frames->slot, count,
                                   pages};
    on_disk->attempts++;
    disk_start(&swap_disk, &request, on_disk_done);
}

static void on_disk_done(bool ok)
{
    on_disk->ok = ok;
    if (ok || on_disk->kind == TRANSFER_WRITE || on_disk->attempts == READ_ATTEMPTS)
        on_disk = on_disk->next;
    if (on_disk)
        feed_disk();
    note_next_end();
}

/* A mechanism may keep pages in place of the disk. This moves those, and says whether that was all.
 * If not, the disk moves them all, and a read is put right when it ends. */
static bool move_kept_pages(const struct transfer *transfer)
{
    bool all = true, store = transfer->kind == TRANSFER_WRITE;

    for_each_frame_of (frame, transfer)
        all &= mechanisms_move_page(store, frame->slot, frame_bytes(frame));
    return all;
}

/* A transfer that needs no disk ends next. */
static void skip_the_disk(struct transfer *transfer)
{
    transfer->ok = true;
    transfer->end_time = clock_now();
    transfer->next = oldest;
    newest = oldest ? newest : transfer;
    oldest = transfer;
    note_next_end();
}

static void enqueue(enum transfer_kind kind, struct frame *first)
{
    struct transfer *transfer = &transfers[frame_index(first)];

    *transfer = (struct transfer){kind, first};
    if (mechanisms_keep_pages && kind != TRANSFER_DELAY && move_kept_pages(transfer))
        return skip_the_disk(transfer);
    if (kind == TRANSFER_WRITE)
        COUNT(first->mappings, disk_writes);
    else if (first->mappings)
        COUNT(first->mappings, disk_reads);
    else /* its file was cut short while a mechanism gathered more pages */
        totals.disk_reads++;
    if (settings.modelled_disk)
        transfer->end_time = (oldest ? newest->end_time : clock_now()) + settings.disk_us * 1000ull;

    *(oldest ? &newest->next : &oldest) = transfer;
    newest = transfer;
    if (!on_disk) {
        on_disk = transfer;
        feed_disk();
    }
    note_next_end();
}

/* The dirty bits are cleared as a write starts. So if the page changes on the way, the CPU sets one
 * again, and the page will be written again. Until the end, `writing` keeps frame_dirty true. */
static void begin_write(struct frame *frame)
{
    frame_clear_dirty(frame);
    frame->writing = true;
    COUNT(frame->mappings, page_outs);
    if (frame->home)
        COUNT(frame->mappings, shared_page_outs);
    OBSERVE(EVENT_WRITE_BEGINS, .frame = frame);
}

void transfer_start(enum transfer_kind kind, struct frame **frames, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        frames[i]->next_in_transfer = i + 1 < count ? frames[i + 1] : NULL;
        if (kind == TRANSFER_WRITE)
            begin_write(frames[i]);
    }
    enqueue(kind, frames[0]);
}

/* ---- Ending it. `alone` says that the frame was the transfer's only one. ---- */

static void end_read(struct frame *frame, bool ok, bool alone)
{
    frame->reading = false;
    if (!ok)
        disk_read_failed(frame, alone);
    OBSERVE(EVENT_READ_ENDS, .frame = frame);
    if (frame->mappings)
        pool_admit(frame);
    else
        frame_free_if_unused(frame);
    wake_all(frame);
}

static void end_write(struct frame *frame, bool ok, bool alone)
{
    if (ok) {
        swap_note_write(true);
    } else if (alone) {
        disk_write_failed(frame);
    } else if (frame->mappings) {
        frame->next_in_transfer = NULL;
        return enqueue(TRANSFER_WRITE, frame); /* to try it alone */
    }
    OBSERVE(EVENT_WRITE_ENDS, .frame = frame);
    frame_write_ended(frame);
}

/* It takes a copy, since a frame may start its next transfer meanwhile. */
static void end_transfer(struct transfer transfer)
{
    bool alone = !transfer.frames->next_in_transfer;

    if (!transfer.ok || transfer.attempts > 1)
        disk_errors_report(transfer.attempts, transfer.ok);
    if (mechanisms_keep_pages && transfer.kind == TRANSFER_READ && transfer.attempts > 0)
        move_kept_pages(&transfer);
    for (struct frame *frame = transfer.frames, *next; frame; frame = next) {
        next = frame->next_in_transfer;
        (transfer.kind == TRANSFER_WRITE ? end_write : end_read)(frame, transfer.ok, alone);
    }
}

void transfers_end_due(uint64_t now)
{
    if (settings.instant_disk && !settings.virtual_clock)
        cpu_take_interrupts(); /* as a wait would have: this time is not the program's */
    while (transfers_next_end <= now) {
        struct transfer *transfer = oldest;

        while (transfer == on_disk)
            cpu_await_interrupt();
        oldest = transfer->next;
        note_next_end();
        end_transfer(*transfer);
        line_wake();
        if (!oldest)
            wake_all(&oldest);
    }
}

/* ---- For msync, for pictures, and for the end of a run ---- */

const struct frame *transfer_after(const struct frame *first)
{
    const struct transfer *next = first ? transfers[frame_index(first)].next : oldest;

    return next ? next->frames : NULL;
}

bool transfers_idle(void)
{
    return !oldest;
}

void transfers_await(void)
{
    while (oldest)
        sleep_on(&oldest);
}

bool transfer_read_now(slot_t slot, void *page)
{
    paddr_t address = kernel_to_physical(page);
    bool ok = mechanisms_move_page(false, slot, page);

    for (unsigned i = 0; !ok && i < READ_ATTEMPTS && !swap_disk.dead; i++)
        ok = disk_do(&swap_disk, &(struct disk_request){false, slot, 1, &address});
    return ok;
}
