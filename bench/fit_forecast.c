/* Fits the weights from which `forecast` starts, and prints them as mm/policy/forecast-weights.h.
 *
 *     fit-forecast SEED STRING NUMBERS [STRING NUMBERS]...     each pair of files is from `prepare`
 *
 * There is no second learner. The policy itself runs on every trace, in four sizes of memory. The
 * runs take short turns and hand the weights on, starting from zero. The result is their mean over
 * the later rounds, which is steadier than their last value. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/faultline.h"
#include "lib/random.h"
#include "mm/policy/forecast.c" // NOLINT(bugprone-suspicious-include): its weights are private
#include "mm/pool.h"
#include "mm/support/settings.h"

#define ROUNDS          900
#define UNCOUNTED       (ROUNDS / 3)
#define FAULTS_PER_TURN 10
#define FITTED_BYTES    (WHICH_PAGE * sizeof fitted.of[0])

struct trace {
    const uint32_t *steps;
    size_t length;
    const uint64_t *numbers;
    unsigned pages;
};

struct run {
    const struct trace *trace;
    unsigned percent; /* of the trace's pages, for which it has frames */
    struct pool *pool;
    struct frame *frames; /* page i uses frames[i] whenever it is in memory */
    size_t position;
};

struct settings settings;
const char policy_name[] = "forecast";

static const struct run *running;
static uint64_t draws;

void panic(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    vfprintf(stderr, pattern, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    exit(1);
}

page_id_t frame_page(const struct frame *frame)
{
    return frame - running->frames;
}

uint64_t pool_page_number(const struct pool *pool, page_id_t page)
{
    return running->trace->numbers[page];
}

static void *allocate(size_t count, size_t size)
{
    void *block = calloc(count, size);

    if (!block)
        panic("fit-forecast: no memory is left");
    return block;
}

static void *read_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    long end = file && !fseek(file, 0, SEEK_END) ? ftell(file) : -1;
    void *bytes = end > 0 ? allocate(*size = end, 1) : NULL;

    if (!bytes || fseek(file, 0, SEEK_SET) || fread(bytes, 1, *size, file) != *size)
        panic("fit-forecast: cannot read %s, or it is empty", path);
    fclose(file);
    return bytes;
}

static struct trace read_trace(const char *string, const char *numbers)
{
    size_t size, numbers_size;
    const uint32_t *words = read_file(string, &size);
    struct trace trace = {words + 1, size / sizeof *words - 1, read_file(numbers, &numbers_size)};

    trace.pages = numbers_size / sizeof *trace.numbers;
    if (size < sizeof *words || words[0] != trace.pages)
        panic("fit-forecast: %s does not number the pages of %s", numbers, string);
    return trace;
}

/* Each time with a somewhat different number of frames, so that no run is learnt by heart. */
static void start(struct run *run)
{
    unsigned share = run->percent * (65 + random_below(&draws, 60));
    unsigned frames = MAX(8, run->trace->pages * share / 10000);

    free(run->pool);
    free(run->frames);
    run->pool = pool_init(allocate(1, pool_bytes(frames)), frames);
    run->frames = allocate(run->trace->pages, sizeof *run->frames);
    run->position = 0;
}

static void load(struct pool *pool, struct frame *frame)
{
    if (pool->joined == pool->size) {
        page_id_t wanted = frame_page(frame);

        pool->fault = &wanted;

        struct frame *victim = pool_nominate(pool);
        pool->fault = NULL;
        pool_withdraw(victim, AS_VICTIM);
        pool_leave(victim);
    }
    frame->referenced = frame->dirty = false;
    pool_join(pool, frame);
    pool_admit(frame);
}

/* Returns whether the trace goes on. */
static bool take_faults(struct run *run, unsigned faults)
{
    for (; run->position < run->trace->length; run->position++) {
        uint32_t step = run->trace->steps[run->position];

        if (STEP_KIND(step) == STEP_TICK)
            continue;

        struct frame *frame = &run->frames[STEP_PAGE(step)];
        if (STEP_KIND(step) != STEP_FREE) {
            if (!frame->pool && faults-- == 0)
                return true;
            if (!frame->pool)
                load(run->pool, frame);
            frame->referenced = true;
            frame->dirty |= STEP_KIND(step) == STEP_WRITE;
        } else if (frame->pool) {
            pool_withdraw(frame, NOT_AS_VICTIM);
            pool_leave(frame);
        }
    }
    return false;
}

/* Or else short programs would never teach that a page may not be used again. */
static void end_all_horizons(struct pool *pool)
{
    const struct forecast *f = pool_state(pool);

    for (unsigned horizon = 0; horizon < HORIZONS; horizon++)
        for (unsigned back = MIN(lessons_within(pool, horizon), f->lesson_count); back > 0; back--)
            learn(pool, lesson_at(pool, back), horizon, NO_FAULTING_PAGE);
}

static void take_turn(struct run *run, struct weights *shared)
{
    struct forecast *f = pool_state(run->pool);

    running = run;
    f->has_weights = true;
    memcpy(&f->weights, shared, FITTED_BYTES);

    bool goes_on = take_faults(run, FAULTS_PER_TURN);
    if (!goes_on)
        end_all_horizons(run->pool);
    memcpy(shared, &f->weights, FITTED_BYTES);
    if (!goes_on)
        start(run);
}

/* Two rows to a line. A row that is all 0 is left out. */
static void print_clue(unsigned clue, int32_t sums[256][HORIZONS])
{
    unsigned printed = 0;

    printf("    [%u] = {", clue);
    for (unsigned row = 0; row < 256; row++) {
        bool is_zero = true;

        for (unsigned horizon = 0; horizon < HORIZONS; horizon++)
            is_zero &= sums[row][horizon] / (ROUNDS - UNCOUNTED) == 0;
        if (is_zero)
            continue;
        printf("%s[0x%02x] = {", printed++ % 2 ? " " : "\n        ", row);
        for (unsigned horizon = 0; horizon < HORIZONS; horizon++)
            printf("%5d%s", sums[row][horizon] / (ROUNDS - UNCOUNTED),
                   horizon + 1 < HORIZONS ? ", " : "},");
    }
    printf("%s\n    },\n", printed ? "" : "{0}");
}

int main(int count, char **arguments)
{
    static const unsigned percents[] = {10, 25, 50, 75};
    static struct weights shared;
    static int32_t sums[WHICH_PAGE][256][HORIZONS];
    static struct trace *traces;
    static struct run *runs;
    unsigned run_count = 0;

    if (count < 4 || count % 2)
        panic("usage: fit-forecast SEED STRING NUMBERS [STRING NUMBERS]...");
    draws = strtoull(arguments[1], NULL, 10);
    traces = allocate(count / 2, sizeof *traces);
    runs = allocate(count / 2 * LENGTH(percents), sizeof *runs);
    for (int i = 2; i < count; i += 2) {
        traces[i / 2 - 1] = read_trace(arguments[i], arguments[i + 1]);
        for (unsigned size = 0; size < LENGTH(percents); size++) {
            runs[run_count] = (struct run){&traces[i / 2 - 1], percents[size]};
            start(&runs[run_count++]);
        }
    }

    for (unsigned round = 0; round < ROUNDS; round++) {
        for (unsigned i = 0; i < run_count; i++)
            take_turn(&runs[i], &shared);
        for (unsigned clue = 0; round >= UNCOUNTED && clue < WHICH_PAGE; clue++)
            for (unsigned row = 0; row < 256; row++)
                for (unsigned horizon = 0; horizon < HORIZONS; horizon++)
                    sums[clue][row][horizon] += shared.of[clue][row][horizon];
    }

    printf("/* The weights from which `forecast` starts: by clue, by the clue's value, and by "
           "horizon.\n"
           " * `make fit-forecast` writes this file. */\n"
           "// clang-format off\n"
           "static const struct weights fitted = {{\n");
    for (unsigned clue = 0; clue < WHICH_PAGE; clue++)
        print_clue(clue, sums[clue]);
    printf("}};\n// clang-format on\n");
    return fflush(stdout) ? 1 : 0;
}
