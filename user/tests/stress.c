/* stress SEED OPERATIONS [shared|hogs]: does random things to a stretch of address space, in up to
 * five processes, and holds every result to a model. Each process has its own model and its own
 * random choices, so the outcome does not depend on the schedule, and is the same on Linux.
 *
 * With `shared`, each operation is followed by one of stress/sharing.c. With `hogs` it is too,
 * and now and then a child takes all the memory that is left. That child alone must be killed. */
#include "lib/random.h"
#include "user/runtime/cases.h"
#include "user/tests/stress/hogs.h"
#include "user/tests/stress/sharing.h"

#define ARENA_PAGES        96
#define ARENA              (UNMAPPED - PAGES(ARENA_PAGES / 2)) /* across two page tables */
#define LONGEST_RUN        12
#define OPERATIONS_PER_HOG 100 /* on average */

struct page_model {
    bool mapped;
    bool joined; /* it is sure to be in the same region as the page before, as mremap needs */
    uint8_t protection;
    version_t version;
    uint32_t number; /* in its stamp, which goes with it when it is moved or copied */
};

static struct page_model model[ARENA_PAGES + 1]; /* the last is never mapped */
static uint64_t seed;
static uint32_t operations_left;
static bool sharing;
static int most_children = 2, children[2], child_count;

static uint32_t draw(uint32_t limit)
{
    return random_below(&seed, limit);
}

static char *address(uint32_t page)
{
    return ARENA + PAGES(page);
}

static bool allows(uint32_t page, int protection)
{
    return model[page].mapped && model[page].protection & protection;
}

/* A random length for a run that starts at `first`. */
static uint32_t any_run(uint32_t first)
{
    return 1 + draw(MIN(LONGEST_RUN, ARENA_PAGES - first));
}

/* The same, but only over mapped pages, and perhaps only within a region. May be 0. */
static uint32_t mapped_run(uint32_t first, bool one_region)
{
    uint32_t most = any_run(first), count = 0;

    while (count < most && model[first + count].mapped &&
           (!one_region || count == 0 || model[first + count].joined))
        count++;
    return count;
}

static void split_around(uint32_t first, uint32_t count)
{
    model[first].joined = model[first + count].joined = false;
}

static void set_run(uint32_t first, uint32_t count, struct page_model to)
{
    for (uint32_t page = first; page < first + count; page++)
        model[page] = to;
    split_around(first, count);
}

/* Where an access is not allowed, a system call finds that out without ending the process. */
static void do_read(uint32_t page)
{
    if (allows(page, PROT_READ))
        page_check(address(page), model[page].number, model[page].version);
    else
        EXPECT_EQUAL(open(address(page)), -EFAULT);
}

static void do_write(uint32_t page)
{
    struct page_model *known = &model[page];
    version_t version = 1 + draw(UINT8_MAX);

    if (!allows(page, PROT_WRITE)) {
        EXPECT_EQUAL(syscall(SYS_TIME, address(page)), -EFAULT);
        return;
    }
    if (known->version == 0)
        known->number = draw(1 << 24);
    page_change(address(page), known->number, known->version, version);
    known->version = version;
}

/* Through a pipe, so that it is the kernel that touches both pages. */
static void do_copy(uint32_t from)
{
    uint32_t to = draw(ARENA_PAGES);

    if (!allows(from, PROT_READ) || !allows(to, PROT_WRITE))
        return;

    struct gate channel = gate_new();

    EXPECT_EQUAL(write(channel.ends[1], address(from), PAGE_SIZE), PAGE_SIZE);
    EXPECT_EQUAL(read(channel.ends[0], address(to), PAGE_SIZE), PAGE_SIZE);
    close(channel.ends[0]);
    close(channel.ends[1]);
    model[to].number = model[from].number;
    model[to].version = model[from].version;
}

static void map_run(uint32_t first, uint32_t count)
{
    map_at(address(first), count);
    set_run(first, count, (struct page_model){true, true, READ_WRITE});
}

static void do_map(uint32_t first)
{
    map_run(first, any_run(first));
}

static void do_unmap(uint32_t first)
{
    uint32_t count = (any_run(first) + 1) / 2;

    EXPECT_EQUAL(munmap(address(first), PAGES(count)), 0);
    set_run(first, count, (struct page_model){0});
}

static void do_protect(uint32_t first)
{
    static const uint8_t choices[] = {PROT_NONE, PROT_READ, READ_WRITE, READ_WRITE, READ_WRITE};
    uint32_t count = mapped_run(first, false);
    uint8_t protection = choices[draw(LENGTH(choices))];

    if (count == 0)
        return;
    EXPECT_EQUAL(mprotect(address(first), PAGES(count), protection), 0);
    for (uint32_t page = first; page < first + count; page++)
        model[page].protection = protection;
    split_around(first, count);
}

static void do_discard(uint32_t first)
{
    uint32_t count = mapped_run(first, false);

    EXPECT_EQUAL(madvise(address(first), PAGES(count), MADV_DONTNEED), 0);
    for (uint32_t page = first; page < first + count; page++)
        model[page].version = 0;
}

/* Moves a run over another, and may grow or shrink it on the way. */
static void do_remap(uint32_t from)
{
    uint32_t count = mapped_run(from, true), to = draw(ARENA_PAGES), new_count = any_run(to);

    if (count == 0 || (from < to + new_count && to < from + count))
        return;
    EXPECT_EQUAL(mremap(address(from), PAGES(count), PAGES(new_count),
                        MREMAP_MAYMOVE | MREMAP_FIXED, address(to)),
                 address(to));
    set_run(to, new_count, (struct page_model){true, true, model[from].protection});
    for (uint32_t i = 0; i < MIN(count, new_count); i++) {
        model[to + i].number = model[from + i].number;
        model[to + i].version = model[from + i].version;
    }
    set_run(from, count, (struct page_model){0});
}

static void wait_for_oldest(void)
{
    EXPECT_EQUAL(ending(children[0]), 0);
    children[0] = children[1];
    child_count--;
}

/* The child takes over some of the operations, and may have one child fewer than its parent. */
static void do_fork(uint32_t page)
{
    uint32_t share = draw(MIN(operations_left, 100) + 1), child_seed = random_next(&seed);

    if (most_children == 0)
        return;
    if (child_count == most_children)
        wait_for_oldest();

    int child = must(fork(), "fork");

    if (child == 0) {
        seed = child_seed;
        operations_left = share;
        most_children--;
        child_count = 0;
        if (sharing)
            sharing_begin(seed);
    } else {
        operations_left -= share;
        children[child_count++] = child;
    }
}

/* The hog gives up its copy of the arena, so that only its file can make it the largest process. */
static int start_hog(volatile uint32_t *more_pages)
{
    bool by_unlinking = draw(2);
    int hog = must(fork(), "fork");

    if (hog > 0)
        return hog;
    EXPECT_EQUAL(munmap(ARENA, PAGES(ARENA_PAGES)), 0);
    if (more_pages)
        hog_by_writing(nameless_file(by_unlinking), more_pages);
    hog_by_mapping(nameless_file(by_unlinking));
}

/* A hog that writes runs alone, so that no other process frees memory while it counts. */
static void run_hog(void)
{
    if (draw(2)) {
        EXPECT_EQUAL(ending(start_hog(NULL)), KILLED_BY(SIGKILL));
        return;
    }
    while (child_count > 0)
        wait_for_oldest();

    uint32_t *more_pages = mmap(NULL, PAGE_SIZE, READ_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    EXPECT_EQUAL(ending(start_hog(more_pages)), KILLED_BY(SIGKILL));
    print("stress: a write found no room, and then %u more pages did\n", (unsigned)*more_pages);
    munmap(more_pages, PAGE_SIZE);
}

static const struct {
    uint32_t percent;
    void (*run)(uint32_t page);
} operations[] = {
    {50, do_write},  {30, do_read},   {6, do_copy},  {3, do_map},  {1, do_unmap},
    {4, do_protect}, {1, do_discard}, {3, do_remap}, {2, do_fork},
};

int main(int argc, char **argv)
{
    bool has_hogs = argc == 4 && !strcmp(argv[3], "hogs");

    sharing = has_hogs || (argc == 4 && !strcmp(argv[3], "shared"));
    require_usage(argc == 3 || sharing, "SEED OPERATIONS [shared|hogs]");
    seed = parse_number(argv[1], "SEED", 0, UINT32_MAX);
    operations_left = parse_number(argv[2], "OPERATIONS", 1, UINT32_MAX);

    int root = getpid();
    uint32_t digest = 0;

    map_run(0, ARENA_PAGES);
    if (sharing)
        sharing_begin(seed);
    while (operations_left > 0) {
        size_t kind = 0;

        for (uint32_t roll = draw(100); roll >= operations[kind].percent; kind++)
            roll -= operations[kind].percent;
        operations_left--;
        operations[kind].run(draw(ARENA_PAGES));
        if (sharing)
            sharing_operate();
        if (has_hogs && getpid() == root && draw(OPERATIONS_PER_HOG) == 0)
            run_hog();
    }
    if (sharing)
        digest = sharing_end();
    for (uint32_t page = 0; page < ARENA_PAGES; page++) {
        do_read(page);
        digest = 31 * digest + stamp(model[page].number, model[page].version);
    }
    while (child_count > 0)
        wait_for_oldest();
    if (getpid() == root)
        print("stress: seed %s, %s operations, all correct, digest %08x\n", argv[1], argv[2],
              digest);
    return 0;
}
