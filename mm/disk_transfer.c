/* One list holds every transfer:
 *
 *   oldest ... (the disk is done with these) ... on_disk ... (these are waiting) ... newest
 *
 * The disk's interrupt moves `on_disk` along. The clock ends transfers from `oldest`. */
#include "mm/disk_transfer.h"

#include "drivers/ata.h"
#include "drivers/cpu.h"
#include "drivers/link.h"
#include "mm/counters.h"
#include "mm/kmem.h"
#include "mm/mechanism.h"
#include "mm/waiting_line.h"

#define READ_ATTEMPTS 3 /* a failed write is not repeated here: page_out.c sees to that */

_Static_assert(TRANSFER_PAGES <= ATA_MOST_PAGES, "a transfer must fit in one request");

static struct transfer *oldest, *on_disk, *newest;

uint64_t transfers_next_end = NEVER;

/* Call when `oldest` or `on_disk` has changed. */
static void note_next_end(void)
{
    bool is_known = oldest && (settings.virtual_clock || oldest != on_disk);

    transfers_next_end = is_known ? oldest->end_time : NEVER;
}

static size_t transfer_bytes(unsigned count)
{
    return sizeof(struct transfer) + count * sizeof(struct frame *);
}

static void on_disk_done(bool ok);

static void feed_disk(void)
{
    static paddr_t pages[TRANSFER_PAGES];

    while (on_disk && (on_disk->kind == TRANSFER_DELAY || ata_is_dead(ATA_PRIMARY))) {
        on_disk->ok = on_disk->kind == TRANSFER_DELAY;
        on_disk = on_disk->next;
    }
    if (!on_disk)
        return;
    for (unsigned i = 0; i < on_disk->count; i++)
        pages[i] = frame_address(on_disk->frames[i]);

    struct ata_request request = {on_disk->kind == TRANSFER_WRITE, on_disk->frames[0]->slot,
                                  on_disk->count, pages};
    on_disk->attempts++;
    ata_start(ATA_PRIMARY, &request, on_disk_done);
}

static void on_disk_done(bool ok)
{
    on_disk->ok = ok;
    if (ok || on_disk->kind == TRANSFER_WRITE || on_disk->attempts == READ_ATTEMPTS)
        on_disk = on_disk->next;
    feed_disk();
    note_next_end();
}

/* Moves the pages that mechanisms keep in place of the disk. Returns whether that was all. If not,
 * the disk moves them all, and a read is put right when it ends. */
static bool move_kept_pages(const struct transfer *transfer)
{
    unsigned kept = 0;

    for (unsigned i = 0; mechanisms_keep_pages && i < transfer->count; i++) {
        const struct frame *frame = transfer->frames[i];

        if (transfer->kind == TRANSFER_WRITE)
            kept += mechanisms_store(frame->slot, frame_bytes(frame));
        else if (transfer->kind == TRANSFER_READ)
            kept += mechanisms_load(frame->slot, frame_bytes(frame));
    }
    return kept == transfer->count;
}

static void queue_for_disk(struct transfer *transfer)
{
    const struct mapping *owner = transfer->frames[0]->mappings;

    if (!owner) /* its file was cut short while a mechanism gathered more pages */
        totals.disk_reads++;
    else if (transfer->kind == TRANSFER_WRITE)
        COUNT(owner, disk_writes);
    else
        COUNT(owner, disk_reads);
    if (settings.virtual_clock)
        transfer->end_time = (oldest ? newest->end_time : clock_now()) + settings.disk_us * 1000ull;

    *(oldest ? &newest->next : &oldest) = transfer;
    newest = transfer;
    if (!on_disk) {
        on_disk = transfer;
        feed_disk();
    }
}

static void end_next(struct transfer *transfer)
{
    transfer->ok = true;
    transfer->end_time = clock_now();
    transfer->next = oldest;
    newest = oldest ? newest : transfer;
    oldest = transfer;
}

void transfer_start(enum transfer_kind kind, struct frame **frames, unsigned count,
                    void (*on_end)(struct transfer *transfer))
{
    struct transfer *transfer = kmem_allocate_urgently(transfer_bytes(count));

    transfer->kind = kind;
    transfer->on_end = on_end;
    transfer->count = count;
    for (unsigned i = 0; i < count; i++)
        transfer->frames[i] = frames[i];
    if (move_kept_pages(transfer))
        end_next(transfer);
    else
        queue_for_disk(transfer);
    note_next_end();
}

bool transfer_read_now(slot_t slot, void *page)
{
    paddr_t address = kernel_to_physical(page);
    bool ok = mechanisms_load(slot, page);

    for (unsigned i = 0; !ok && i < READ_ATTEMPTS && !ata_is_dead(ATA_PRIMARY); i++)
        ok = ata_do(ATA_PRIMARY, &(struct ata_request){false, slot, 1, &address});
    return ok;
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

static void report_errors(const struct transfer *transfer)
{
    static bool told_of_death;

    totals.disk_errors += transfer->attempts > 0 ? transfer->attempts - transfer->ok : 0;
    if (!transfer->ok && ata_is_dead(ATA_PRIMARY) && !told_of_death) {
        told_of_death = true;
        notify("the swap disk has not answered for %u s: the pages on it are lost",
               (unsigned)settings.disk_timeout);
    }
}

void transfers_end_due(void)
{
    if (ata_is_instant && !settings.virtual_clock)
        cpu_take_interrupts(); /* as a wait would have: this time is not the program's */
    while (transfers_next_end <= clock_now()) {
        struct transfer *transfer = oldest;

        while (transfer == on_disk)
            cpu_await_interrupt();
        oldest = transfer->next;
        note_next_end();
        report_errors(transfer);
        if (transfer->kind == TRANSFER_READ && transfer->attempts > 0)
            move_kept_pages(transfer);
        transfer->on_end(transfer);
        kmem_free(transfer, transfer_bytes(transfer->count));
        line_wake();
        if (!oldest)
            wake_all(&oldest);
    }
}
