/* A hash table with open addressing, from what the input calls a page to our number for it. */
#include "tools/reader/pages.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tools/reader/source.h"

#define FIRST_BITS   12
#define GOLDEN_RATIO 0x9e3779b97f4a7c15 /* 2^64 / phi: Knuth's multiplicative hashing */
#define NO_NAME      0

struct page {
    uint64_t key;  /* its own number, or the hash of its name */
    uint32_t name; /* where in `names`, or NO_NAME */
    uint32_t process;
};

struct recorded_run recorded_run;

static struct page *pages;
static uint32_t count, most;
static uint32_t *slots; /* a page + 1, or 0; at most a quarter are in use */
static unsigned bits;   /* there are 2^bits slots */
static char *names;
static size_t pages_room, names_room, names_used;

static uint64_t with_process(uint64_t key, uint32_t process)
{
    return key + ((uint64_t)process << 44);
}

static uint32_t first_slot(uint64_t key, uint32_t process)
{
    key = with_process(key, process);
    return (key ^ key >> 32) * GOLDEN_RATIO >> (64 - bits);
}

static uint32_t next_slot(uint32_t slot)
{
    return (slot + 1) & ((1u << bits) - 1);
}

static void give_slot(uint32_t page)
{
    uint32_t slot = first_slot(pages[page].key, pages[page].process);

    while (slots[slot])
        slot = next_slot(slot);
    slots[slot] = page + 1;
}

static void rebuild_slots(unsigned new_bits)
{
    free(slots);
    bits = new_bits;
    slots = allocate_zeroed((size_t)1 << bits, sizeof *slots);
    for (uint32_t page = 0; page < count; page++)
        give_slot(page);
}

void pages_open(uint32_t most_pages)
{
    most = most_pages;
    count = 0;
    names_used = NO_NAME + 1;
    rebuild_slots(FIRST_BITS);
    processes_open();
}

static uint32_t keep_name(const char *name)
{
    size_t start = names_used, size = strlen(name) + 1;

    names_used += size;
    names = grow(names, &names_room, names_used, 1);
    memcpy(names + start, name, size);
    return start;
}

static uint32_t add(uint64_t key, const char *name)
{
    if (count == most && text.at == text.end) /* ranges and brackets are played last */
        fail("%s passes the limit of %u distinct pages", source_name(), most);
    if (count == most)
        refuse_whole_line(text.at, "passes the limit of %u distinct pages: %s", most,
                          most < MOST_PAGES ? "use sim, which takes more, or a larger --page-size"
                                            : "use a larger --page-size, or part of the input");
    if (count == 1u << (bits - 2))
        rebuild_slots(bits + 1);
    pages = grow(pages, &pages_room, count + 1, sizeof *pages);
    pages[count] = (struct page){key, name ? keep_name(name) : NO_NAME, current_process};
    give_slot(count);
    return count++;
}

static inline bool is_page(uint32_t page, uint64_t key, const char *name)
{
    return pages[page].key == key && pages[page].process == current_process &&
           (pages[page].name == NO_NAME) == !name &&
           (!name || strcmp(names + pages[page].name, name) == 0);
}

/* A page that is found moves to its first slot, since traces have locality. The page that was there
 * moves down the same run of full slots, so it can still be found. */
static uint32_t search(uint32_t first, uint64_t key, const char *name)
{
    for (uint32_t slot = first; slots[slot]; slot = next_slot(slot)) {
        uint32_t page = slots[slot] - 1;

        if (is_page(page, key, name)) {
            slots[slot] = slots[first];
            slots[first] = page + 1;
            return page;
        }
    }
    return add(key, name);
}

uint32_t page_numbered(uint64_t number)
{
    uint32_t first = first_slot(number, current_process), page = slots[first] - 1;

    return slots[first] && is_page(page, number, NULL) ? page : search(first, number, NULL);
}

uint32_t page_named(const char *name, size_t length)
{
    char lower[LONGEST_NAME + 1] = "";
    uint64_t hash = 0;

    for (size_t i = 0; i < length; i++) {
        lower[i] = (char)tolower(name[i]);
        hash = (hash + lower[i]) * GOLDEN_RATIO;
    }
    return search(first_slot(hash, current_process), hash, lower);
}

static uint32_t *slot_of(uint32_t page)
{
    uint32_t slot = first_slot(pages[page].key, pages[page].process);

    while (slots[slot] != page + 1)
        slot = next_slot(slot);
    return &slots[slot];
}

void pages_exchange_numbers(uint32_t a, uint32_t b)
{
    uint32_t *slot_a = slot_of(a), *slot_b = slot_of(b);
    struct page was_a = pages[a];

    pages[a] = pages[b];
    pages[b] = was_a;
    *slot_a = b + 1;
    *slot_b = a + 1;
}

uint32_t pages_allowed(void)
{
    return most;
}

uint32_t page_count(void)
{
    return count;
}

uint64_t page_own_number(uint32_t page)
{
    return pages[page].key;
}

uint64_t page_distinct_number(uint32_t page)
{
    return with_process(pages[page].key, pages[page].process);
}

/* Our own trace has a page's process in the upper bits of its number. */
struct tlb_page page_for_tlb(uint32_t page)
{
    uint64_t number = pages[page].key;

    if (!recorded_run.version)
        return (struct tlb_page){number, page, pages[page].process};
    return (struct tlb_page){number % PAGES_IN_A_SPACE, page,
                             number < SHARED_PAGES ? number / PAGES_IN_A_SPACE : TLB_NO_PROCESS};
}

bool page_has_name(uint32_t page)
{
    return pages[page].name != NO_NAME;
}

const char *page_text(uint32_t page)
{
    static char shown[2 * (LONGEST_NAME + 1)];
    int used = process_count() > 1 ? sprintf(shown, "%s:", process_name(pages[page].process)) : 0;

    if (page_has_name(page))
        sprintf(shown + used, "%s", names + pages[page].name);
    else
        sprintf(shown + used, "%" PRIu64, pages[page].key);
    return shown;
}

void page_report_name(uint32_t page)
{
    result_print("name\t%u\t%s\n", page, page_text(page));
}
