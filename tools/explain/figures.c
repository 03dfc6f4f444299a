/* Each figure that the command and the pages show is worked out here. */
#include "tools/explain/figures.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tools/explain/units.h"

static const char *value_among(const struct pair *pairs, size_t count, const char *name)
{
    while (count-- > 0)
        if (strcmp(pairs[count].name, name) == 0)
            return pairs[count].value;
    return "";
}

uint64_t count_of(const struct run *run, const char *name)
{
    return strtoull(value_among(run->counts.at, run->counts.count, name), NULL, 10);
}

const char *setting_word(const struct run *run, const char *name)
{
    return value_among(run->settings.at, run->settings.count, name);
}

uint64_t setting_of(const struct run *run, const char *name)
{
    return strtoull(setting_word(run, name), NULL, 10);
}

/* ---- Rates ---- */

static double per_reference(const struct run *run, double total)
{
    return total / (double)MAX(count_of(run, "references"), 1);
}

/* A program's faults include those in the kernel, which may outnumber its instructions. */
uint64_t hits(const struct run *run)
{
    uint64_t references = count_of(run, "references");

    return references - MIN(count_of(run, "faults"), references);
}

double fault_rate(const struct run *run)
{
    return per_reference(run, (double)count_of(run, "faults"));
}

double access_time(const struct run *run)
{
    double memory = (double)setting_of(run, "memory-ns");
    double disk = 1000 * (double)setting_of(run, "disk-us");
    uint64_t requests = count_of(run, "faults") + count_of(run, "page_outs");
    uint64_t walked = count_of(run, "tlb_misses") * setting_of(run, "walk-levels");
    double look_up = run->tlb.ways ? (double)setting_of(run, "tlb-ns") : 0;

    return look_up +
           per_reference(run, (double)(hits(run) + walked) * memory + (double)requests * disk);
}

double mean_working_set(const struct run *run)
{
    return per_reference(run, (double)count_of(run, "pages_held"));
}

bool knows_tlb_hits(const struct run *run)
{
    return run->input.description &&
           !*value_among(run->counts.at, run->counts.count, "instructions");
}

uint64_t tlb_hits(const struct run *run)
{
    return count_of(run, "references") - count_of(run, "tlb_misses");
}

double tlb_misses_per_1000(const struct run *run)
{
    uint64_t instructions = count_of(run, run->input.description ? "instructions" : "references");

    return instructions ? 1000 * (double)count_of(run, "tlb_misses") / (double)instructions : -1;
}

/* ---- Pages and frames ---- */

const char *page_name(const struct run *run, uint32_t page)
{
    if (page >= run->input.names.count || !run->input.names.at[page])
        fail("the run tells of a page %u, which its input does not have", page);
    return run->input.names.at[page];
}

/* Named frame i has i named frames before it, and as many unnamed ones as fit or as there are. */
uint64_t frame_name(const struct run *run, uint32_t frame)
{
    const uint64_t *named = run->start.frames.at;
    size_t unnamed = run->frames - run->start.frames.count, low = 0;

    for (size_t high = run->start.frames.count; low < high;) {
        size_t i = (low + high) / 2, place = i + MIN(named[i] - i, unnamed);

        if (place == frame)
            return named[i];
        if (place < frame)
            low = i + 1;
        else
            high = i;
    }
    return frame;
}

static size_t size_of(const char *name)
{
    return name[strspn(name, "0123456789")] ? SIZE_MAX : strlen(name);
}

int compare_names(const char *a, const char *b)
{
    return size_of(a) == size_of(b) ? strcmp(a, b) : size_of(a) < size_of(b) ? -1 : 1;
}

/* A held page and a cached one each start with the number by which they are in order. */
static int compare_numbers(const void *number, const void *item)
{
    return (int)(*(const uint32_t *)number - *(const uint32_t *)item);
}

const struct held_page *in_frame(const struct step *step, uint32_t frame)
{
    if (step->frames.count == 0)
        return NULL;
    return bsearch(&frame, step->frames.at, step->frames.count, sizeof *step->frames.at,
                   compare_numbers);
}

const struct held_page *find_page(const struct step *step, uint32_t page)
{
    for_each (held, step->frames)
        if (held->page == page)
            return held;
    return NULL;
}

const struct cached_page *in_tlb_entry(const struct step *step, uint32_t entry)
{
    if (step->cached.count == 0)
        return NULL;
    return bsearch(&entry, step->cached.at, step->cached.count, sizeof *step->cached.at,
                   compare_numbers);
}

bool is_column(const struct run *run, const struct step *step)
{
    return step == run->steps.at ? run->shows_start : step->kind != TICK || run->shows_ticks;
}

const char *value_text(const struct run *run, uint64_t value)
{
    if (value == NEVER_USED)
        return "never";
    if (run->policy.value_bits)
        return in_binary(value, run->policy.value_bits);
    return text_of("%" PRId64, (int64_t)(value + run->policy.value_offset));
}

/* ---- Addresses ---- */

bool has_address(const struct run *run, const struct step *step)
{
    return step->kind == REFERENCE && step->number <= run->input.addresses.count;
}

uint64_t virtual_address(const struct run *run, const struct step *step)
{
    return run->input.addresses.at[step->number - 1];
}

uint64_t address_offset(const struct run *run, const struct step *step)
{
    return virtual_address(run, step) % run->input.page_size;
}

uint64_t physical_address(const struct run *run, const struct step *step)
{
    uint64_t frame = frame_name(run, find_page(step, step->page)->frame), address;

    if (__builtin_mul_overflow(frame, run->input.page_size, &address) ||
        __builtin_add_overflow(address, address_offset(run, step), &address))
        fail("the start names frame %" PRIu64 ", whose addresses do not fit in 64 bits", frame);
    return address;
}

const char *address_text(const struct run *run, uint64_t address)
{
    return run->input.is_hex ? text_of("0x%" PRIx64, address) : decimal(address);
}
