/* patterns KIND PAGES [SEED]: fills pages that could be shared or compressed, uses them, and checks
 * every word. The labs on sharing and on compressed memory use it. */
#include "user/tests/contents.h"

/* ---- Pages of zeros ---- */

static void zeros(void)
{
    check_all();
    check_all();
    for (uint32_t i = 0; i < pages / 16; i++)
        fill(below(pages), fresh_key(), CYCLE);
    check_all();
}

/* The kernel writes too, in read(). So does a process that has made its pages read-only before. */
static void use_zeros_in_child(void)
{
    struct gate gate = gate_new();
    uint32_t page = below(pages);

    check_all();
    gate_open(gate);
    EXPECT_EQUAL(read(gate.ends[0], page_at(page), 1), 1);
    check(page ? 0 : 1);
    EXPECT_EQUAL(*page_at(page), '!');
    *page_at(page) = 0;
    EXPECT_EQUAL(mprotect(start, PAGES(pages), PROT_READ), 0);
    check_all();
    EXPECT_EQUAL(mprotect(start, PAGES(pages), READ_WRITE), 0);
    zeros();
}

static void forked_zeros(void)
{
    check_all();
    for (int child = 0; child < 3; child++)
        SPAWN(dice += child; use_zeros_in_child());
    join(3);
    check_all();
}

/* ---- Equal pages ---- */

/* There is time to find that pages are equal, before they are evicted. */
static void rest_now_and_then(uint32_t page)
{
    if (page % 8 == 7)
        rest(10);
}

static void fill_alike(uint32_t first)
{
    for (uint32_t page = first; page < pages; page++) {
        fill(page, 1 + below(6), WORDS);
        rest_now_and_then(page);
    }
}

static void alike(void)
{
    fill_alike(0);
    check_all();
    check_all();
    for (uint32_t i = 0; i < pages / 16; i++)
        fill(below(pages), fresh_key(), WORDS);
    check_all();
}

/* Makes a page differ a little from those of its key. A second call undoes it. */
static void twist(uint32_t page)
{
    uint32_t *words = page_at(page), at = page ? page * 61 : WORDS - 1, other = words[at / 2];

    if (page % 2) {
        words[at / 2] = words[at]; /* a sum of the words stays the same */
        words[at] = other;
    } else {
        words[at] ^= 1u << 31;
    }
}

#define FEW 16

static void nearly(void)
{
    for (uint32_t page = 0; page < FEW; page++) {
        fill(page, 1, WORDS);
        twist(page);
    }
    rest(20);
    for (uint32_t page = 0; page < FEW; page++) {
        twist(page);
        check(page);
    }
    fill_alike(FEW);
    check_all();
}

/* A few pages are equal at every tick, but change between any two. */
static void busy(void)
{
    for (uint32_t round = 1; round <= 200; round++) {
        for (uint32_t page = 0; page < FEW; page++)
            EXPECT_EQUAL(page_at(page)[WORDS / 2]++, round - 1);
        sleep_ms(TICK_MS / 2);
    }
    for (uint32_t page = 0; page < FEW; page++)
        page_at(page)[WORDS / 2] = 0;
    fill_alike(FEW);
    check_all();
}

static void live_in_family(void)
{
    for (uint32_t page = 0; page < pages; page++) {
        fill(page, fresh_key(), WORDS);
        rest(page % 2 * 10);
    }
    for (int pass = 0; pass < 4; pass++)
        check_all();
    fill(getpid() % pages, getpid(), WORDS);
    check_all();
}

/* Four processes make the same pages, each for itself. */
static void family(void)
{
    for (int child = 0; child < 4; child++)
        SPAWN(live_in_family());
    join(4);
}

/* ---- Pages that compress ---- */

/* Noisy words, with which a page shrinks to less than an eighth. */
#define EIGHTH (WORDS / 8 - 16)

static void fill_all(uint32_t noisy)
{
    for (uint32_t page = 0; page < pages; page++)
        fill(page, fresh_key(), noisy);
}

static void sparse(void)
{
    fill_all(EIGHTH);
    check_all();
    check_all();
}

static void rewritten(void)
{
    for (int pass = 0; pass < 6; pass++) {
        fill_all(EIGHTH);
        check_all();
    }
}

static void use_at_random(uint32_t (*noisy)(void))
{
    for (uint32_t i = 0; i < 10 * pages; i++) {
        uint32_t page = i < pages ? i : below(pages);

        check(page);
        if (i < pages || below(2))
            fill(page, fresh_key(), noisy());
    }
    check_all();
}

static uint32_t any_small_size(void)
{
    return CYCLE + below(below(4) ? EIGHTH / 2 : 3 * EIGHTH);
}

static uint32_t noise_or_not(void)
{
    return below(4) ? EIGHTH : WORDS;
}

static void varied(void)
{
    use_at_random(any_small_size);
}

static void noisy(void)
{
    use_at_random(noise_or_not);
}

/* After a fork, each process reads the same slot back for itself. */
static void inherited(void)
{
    fill_all(EIGHTH);
    for (int child = 0; child < 3; child++)
        EXPECT_EQUAL(ending(SPAWN(check_all(); fill(child, fresh_key(), EIGHTH); check_all())), 0);
    check_all();
}

int main(int argc, char **argv)
{
    static const struct test_case kinds[] = {
        {"zeros", zeros},         {"forked-zeros", forked_zeros},
        {"alike", alike},         {"nearly", nearly},
        {"busy", busy},           {"family", family},
        {"sparse", sparse},       {"rewritten", rewritten},
        {"varied", varied},       {"noisy", noisy},
        {"inherited", inherited},
    };
    const struct test_case *kind = kinds;

    while (argc > 1 && kind < kinds + LENGTH(kinds) && strcmp(kind->name, argv[1]) != 0)
        kind++;
    require_usage((argc == 3 || argc == 4) && kind < kinds + LENGTH(kinds),
                  "zeros|forked-zeros|alike|nearly|busy|family|sparse|rewritten|varied|noisy|"
                  "inherited PAGES [SEED]");
    pages = parse_number(argv[2], "PAGES", FEW, MOST_PAGES);
    dice = argc == 4 ? parse_number(argv[3], "SEED", 0, UINT32_MAX) : 1;
    start = map_pages(pages);
    kind->run();
    print("patterns %s: %u pages, all correct\n", kind->name, pages);
    return 0;
}
