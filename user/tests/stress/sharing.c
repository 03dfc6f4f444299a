/* Other processes touch these pages only while their owner waits, so the model is always exact. */
#include "user/tests/stress/sharing.h"

#include "lib/random.h"
#include "user/runtime/cases.h"
#include "user/tests/stress/alarms.h"

#define MOST_PAGES    16
#define PAGES_PER_GIB 0x40000u

/* The ways to a page. The first four lead to the file. */
enum way {
    BY_CALL,
    BY_VIEW,
    BY_OTHER_VIEW,
    BY_PRIVATE_VIEW,
    BY_ANONYMOUS,
    WAYS
};

static char *views[WAYS];
static int file = -1;
static uint64_t seed;

static uint32_t first_page; /* of the file; the model has the pages from there on */
static uint32_t file_pages;
static version_t in_file[MOST_PAGES], in_anonymous[MOST_PAGES];
static version_t in_private[MOST_PAGES]; /* 0 until a write has copied the page */

static const char *volatile expected_fault;
static _Alignas(PAGE_SIZE) char buffer[2 * PAGE_SIZE];

static uint32_t draw(uint32_t limit)
{
    return random_below(&seed, limit);
}

/* Where a page's version is kept. */
static version_t *version_of(enum way way, uint32_t page, bool write)
{
    if (way == BY_PRIVATE_VIEW && (write || in_private[page]))
        return &in_private[page];
    return way == BY_ANONYMOUS ? &in_anonymous[page] : &in_file[page];
}

void expect_whole_page(int result)
{
    if (result == -EIO) {
        set_signal(SIGBUS, SIG_DFL);
        kill(getpid(), SIGBUS);
    }
    EXPECT_EQUAL(must(result, "use the file"), PAGE_SIZE);
}

/* The copy is not aligned, so that the kernel moves each page in two pieces. If the write is
 * refused, a mapping makes the change. */
static void touch_by_call(uint32_t page, version_t old, version_t new)
{
    char *copy = buffer + PAGE_SIZE / 2;

    expect_whole_page(pread(file, copy, PAGE_SIZE, PAGES(first_page + page)));
    page_change(copy, page, old, new);
    if (new == old)
        return;

    int result = pwrite(file, copy, PAGE_SIZE, PAGES(first_page + page));
    if (result == -ENOSPC) {
        print("stress: a write found no room\n");
        page_change(views[BY_VIEW] + PAGES(page), page, old, new);
    } else {
        expect_whole_page(result);
    }
}

static void resize(uint32_t pages)
{
    EXPECT_EQUAL(syscall(SYS_FTRUNCATE, file, PAGES(first_page + pages)), 0);
    for (uint32_t page = pages; page < MOST_PAGES; page++)
        in_file[page] = in_private[page] = 0;
    file_pages = pages;
}

/* `new` is 0 to read. A view past the end of the file faults, and the handler grows the file. */
static void touch(enum way way, uint32_t page, version_t new)
{
    version_t old = *version_of(way, page, false);
    bool past_end = way != BY_ANONYMOUS && page >= file_pages;

    if (past_end && way == BY_CALL) {
        EXPECT_EQUAL(pread(file, buffer, 1, PAGES(first_page + page)), 0);
        return;
    }
    if (past_end)
        expected_fault = views[way] + PAGES(page);
    if (way == BY_CALL)
        touch_by_call(page, old, new ? new : old);
    else if (new)
        page_change(views[way] + PAGES(page), page, old, new);
    else
        page_check(views[way] + PAGES(page), page, old);
    __asm__ volatile("" ::: "memory"); /* the handler may have changed the model */
    EXPECT(!expected_fault);
    if (new)
        *version_of(way, page, true) = new;
}

static void on_fault(int number, const struct signal_info *info, void *context)
{
    char *page = (char *)expected_fault;

    /* qemu-i386 7.2 gives the wrong address with SIGBUS. */
    if (!page || (number == SIGSEGV &&
                  (page_start(info->address) != (uintptr_t)page || info->code != SEGV_ACCERR))) {
        set_signal(number, SIG_DFL); /* the instruction runs again, and ends the process */
        return;
    }
    expected_fault = NULL;
    if (number == SIGSEGV)
        EXPECT_EQUAL(mprotect(page, PAGE_SIZE, READ_WRITE), 0);
    for (enum way way = BY_VIEW; number == SIGBUS && way <= BY_PRIVATE_VIEW; way++)
        if ((uintptr_t)(page - views[way]) < PAGES(MOST_PAGES))
            resize((page - views[way]) / PAGE_SIZE + 1);
}

static void map_view(enum way way)
{
    int flags = way == BY_PRIVATE_VIEW ? MAP_PRIVATE : MAP_SHARED;

    if (views[way])
        EXPECT_EQUAL(munmap(views[way], PAGES(MOST_PAGES)), 0);
    if (way == BY_ANONYMOUS)
        flags |= MAP_ANONYMOUS;
    if (way >= BY_PRIVATE_VIEW)
        memset(way == BY_ANONYMOUS ? in_anonymous : in_private, 0, MOST_PAGES);
    views[way] = mmap(NULL, PAGES(MOST_PAGES), READ_WRITE, flags, way == BY_ANONYMOUS ? -1 : file,
                      first_page);
    EXPECT(!is_error(views[way]));
}

static void do_touch(enum way way, uint32_t page)
{
    touch(way, page, draw(2) ? 1 + draw(UINT8_MAX) : 0);
}

static void do_touch_protected(enum way way, uint32_t page)
{
    if (way == BY_CALL || (way != BY_ANONYMOUS && page >= file_pages))
        return;
    expected_fault = views[way] + PAGES(page);
    EXPECT_EQUAL(mprotect(views[way] + PAGES(page), PAGE_SIZE, draw(2) ? PROT_READ : PROT_NONE), 0);
    touch(way, page, 1 + draw(UINT8_MAX));
}

/* The child exits without unmapping. All that it writes shows, but for its private page. */
static void do_child(enum way way, uint32_t page)
{
    version_t new = 1 + draw(UINT8_MAX);

    if (way != BY_ANONYMOUS && page >= file_pages)
        return;
    EXPECT_EQUAL(ending(SPAWN(touch(way, page, new))), 0);
    if (way != BY_PRIVATE_VIEW)
        *version_of(way, page, true) = new;
    touch(way, page, 0);
}

static void do_remap(enum way way, uint32_t page)
{
    if (way != BY_CALL)
        map_view(way);
}

static void do_resize(enum way way, uint32_t page)
{
    resize(page + draw(MOST_PAGES - page + 1));
}

static void do_page_out(enum way way, uint32_t page)
{
    if (way != BY_CALL)
        madvise(views[way], PAGES(page + 1), MADV_PAGEOUT);
}

static void do_sync(enum way way, uint32_t page)
{
    if (way != BY_CALL)
        EXPECT_EQUAL(syscall(SYS_MSYNC, views[way], PAGES(page + 1), MS_SYNC), 0);
}

/* A mapping may lie far past the end of the file, where there is no page to find or to write. Most
 * start at 3 GiB or a little more, which in a process's page table would be the kernel's part. */
static void do_look_far(enum way way, uint32_t page)
{
    uint32_t offset = draw(4) ? 3 * PAGES_PER_GIB + draw(4096) * draw(4)
                              : 2 * PAGES_PER_GIB + draw(2 * PAGES_PER_GIB - 1024);
    int flags = way == BY_PRIVATE_VIEW ? MAP_PRIVATE : MAP_SHARED;
    char *far = mmap(NULL, PAGES(MORE_THAN_FITS), READ_WRITE, flags, file, offset);

    EXPECT(!is_error(far));
    EXPECT_EQUAL(resident(far, MORE_THAN_FITS), 0);
    EXPECT_EQUAL(syscall(SYS_MSYNC, far, PAGES(MORE_THAN_FITS), MS_SYNC), 0);
    EXPECT_EQUAL(munmap(far, PAGES(MORE_THAN_FITS)), 0);
}

static void do_alarms(enum way way, uint32_t page)
{
    alarms_start(100u << draw(10));
}

void sharing_operate(void)
{
    static void (*const operations[])(enum way, uint32_t) = {
        do_touch_protected, do_touch_protected, do_child, do_remap, do_resize, do_page_out, do_sync,
        do_look_far,        do_alarms,          do_alarms};
    uint32_t roll = draw(40);
    enum way way = draw(WAYS);

    (roll < LENGTH(operations) ? operations[roll] : do_touch)(way, draw(MOST_PAGES));
}

int nameless_file(bool by_unlinking)
{
    char name[32];

    format(name, sizeof name, "/tmp/stress-%d", getpid());
    if (!by_unlinking)
        return must(syscall(SYS_MEMFD_CREATE, "stress", 0), "create the file");

    int made = must(create(name, O_RDWR | O_TRUNC), "create the file");
    syscall(SYS_UNLINK, name);
    return made;
}

void sharing_begin(uint64_t new_seed)
{
    /* The second lies across two page tables, and the last ends near the largest size. */
    static const uint32_t first_pages[] = {0, PAGES_PER_GIB - MOST_PAGES / 2,
                                           2 * PAGES_PER_GIB - MOST_PAGES - 1};

    seed = new_seed;
    close(file);
    file = nameless_file(draw(2));
    first_page = first_pages[draw(LENGTH(first_pages))];
    resize(0);
    resize(MOST_PAGES / 2);
    for (enum way way = BY_VIEW; way < WAYS; way++)
        map_view(way);
    on_signal(SIGSEGV, on_fault, 0);
    on_signal(SIGBUS, on_fault, 0);
    alarms_begin();
}

uint32_t sharing_end(void)
{
    uint32_t digest = 0;

    for (uint32_t page = 0; page < MOST_PAGES; page++) {
        for (enum way way = 0; way < WAYS; way++) {
            touch(way, page, 0);
            digest = 31 * digest + *version_of(way, page, false);
        }
    }
    return digest;
}
