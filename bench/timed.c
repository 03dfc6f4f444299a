/* The benchmark's one binary, for Faultline and Linux alike. It prints "cycles N".
 *
 *   timed first-touch|sequential|uniform|hot-cold   a workload on 32 MiB; every touch is a write
 *   timed run PROGRAM [ARG...]                      another program
 *   timed second                                    a sleep, to tell how long a cycle is */
#include "lib/random.h"
#include "user/runtime/stamps.h"

#define DATA_PAGES 8192

static struct area area;
static uint64_t seed = 1;

static void pass(void)
{
    for (uint32_t page = 0; page < DATA_PAGES; page++)
        area_touch(area, page, true);
}

static void touch_one_of(uint32_t first, uint32_t count)
{
    area_touch(area, first + random_below(&seed, count), true);
}

static void run_program(char **argv)
{
    int child = must(fork(), "fork"), status = 0;

    if (!child)
        execute(argv);
    must(waitpid(child, &status, 0), "wait");
    if (status)
        fail("%s ended with status %d", argv[0], status_code(status));
}

static void work(const char *name, char **rest)
{
    if (!strcmp(name, "first-touch")) {
        pass();
    } else if (!strcmp(name, "sequential")) {
        for (int i = 0; i < 4; i++)
            pass();
    } else if (!strcmp(name, "uniform")) {
        pass();
        for (int i = 0; i < 20000; i++)
            touch_one_of(0, DATA_PAGES);
    } else if (!strcmp(name, "hot-cold")) {
        pass();
        for (int i = 0; i < 100000; i++) {
            if (random_below(&seed, 10) < 9)
                touch_one_of(0, DATA_PAGES / 8);
            else
                touch_one_of(DATA_PAGES / 8, DATA_PAGES - DATA_PAGES / 8);
        }
    } else if (!strcmp(name, "second")) {
        sleep_ms(1000);
    } else {
        require_usage(!strcmp(name, "run") && *rest, "WORKLOAD | run PROGRAM [ARG...] | second");
        run_program(rest);
    }
}

int main(int argc, char **argv)
{
    area = area_at(map_pages(DATA_PAGES), DATA_PAGES);

    uint64_t start = __builtin_ia32_rdtsc();
    work(argc > 1 ? argv[1] : "", argv + MIN(argc, 2));
    print("cycles %llu\n", __builtin_ia32_rdtsc() - start);
    return 0;
}
