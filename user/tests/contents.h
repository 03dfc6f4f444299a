/* Pages that could be shared or compressed, and a model of what each should hold. */
#pragma once

#include "lib/random.h"
#include "user/runtime/cases.h"

#define WORDS      (PAGE_SIZE / sizeof(uint32_t))
#define MOST_PAGES 1000
#define TICK_MS    20
#define CYCLE      8 /* words */

/* What a page should hold: `noisy` random words that follow from the key, and then their first few
 * again and again. So it compresses to about 4 * `noisy` bytes. Key 0 is a page of zeros. */
struct contents {
    uint16_t key, noisy;
};

static struct contents model[MOST_PAGES];
static uint32_t pages, *start;
static uint64_t dice;

static uint32_t below(uint32_t limit)
{
    return random_below(&dice, limit);
}

static uint32_t *page_at(uint32_t page)
{
    return start + page * WORDS;
}

static inline uint32_t word_of(struct contents contents, uint32_t i)
{
    uint32_t mixed = contents.key * 2654435761u * (2 * (i < contents.noisy ? i : i % CYCLE) + 1);

    return mixed ^ mixed >> 15;
}

static void fill(uint32_t page, uint32_t key, uint32_t noisy)
{
    struct contents contents = model[page] = (struct contents){key, noisy};

    for (uint32_t i = 0, *words = page_at(page); i < WORDS; i++)
        words[i] = word_of(contents, i);
}

static void check(uint32_t page)
{
    struct contents contents = model[page];

    for (uint32_t i = 0, *words = page_at(page); i < WORDS; i++)
        if (words[i] != word_of(contents, i))
            fail("wrong contents at %08x, in word %u of page %u: expected %08x, found %08x",
                 (vaddr_t)&words[i], i, page, word_of(contents, i), words[i]);
}

static void check_all(void)
{
    for (uint32_t page = 0; page < pages; page++)
        check(page);
}

/* A key that no other page has. */
static uint32_t fresh_key(void)
{
    static uint32_t key = 100;

    return key += 1 + below(3);
}

static void rest(int ticks)
{
    while (ticks-- > 0)
        sleep_ms(TICK_MS);
}
