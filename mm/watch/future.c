/* Follows the run along the recorded future. */
#include "mm/watch/future.h"

#include "drivers/link.h"
#include "lib/faultline.h"

static const struct future_entry *entries;
static uint32_t length, seen;
static bool departed;

void future_init(const struct object *file)
{
    entries = (const struct future_entry *)file->boot_bytes;
    length = file->size / sizeof *entries;
}

void future_advance(page_id_t page)
{
    if (!policy.needs_future || departed)
        return;
    departed = seen == length || entries[seen].page != (uint32_t)page;
    seen += !departed;
}

void future_rewind(void)
{
    seen = 0;
    departed = false;
}

uint64_t future_next_use(void)
{
    if (departed || !seen || entries[seen - 1].next_use == FUTURE_NEVER)
        return NEVER;
    return entries[seen - 1].next_use;
}

bool future_report_departure(void)
{
    if (!departed && seen == length)
        return false;
    notify("this run departed from the recorded one after %u of %u references, so its count is not "
           "the optimum",
           (unsigned)seen, (unsigned)length);
    return true;
}
