/* What the kernel does for a reference string, less the page tables and the waiting. */
#include "tools/sim/sim.h"

#include "mm/settings.h"
#include "mm/steps.h"
#include "tools/sim/recording.h"

#define PROGRESS_STEPS 4096

struct memory_frame {
    struct frame frame; /* first, so that a pointer to it is a pointer to the whole */
    uint32_t page;
    struct frame *next_write; /* while frame.writing */
};

static struct pool *pool;
static struct memory_frame *memory;
static struct queue freed;        /* frames that have been used, and are empty again */
static struct frame **page_table; /* by page; NULL if it is absent */
static struct frame *writes;      /* those that the policy has scheduled */
static struct recording recording;
static uint32_t now;
static uint64_t references, faults, replacements, page_outs;

/* ---- The machine, as mm/policy.h asks for it ---- */

void frame_schedule_write(struct frame *frame)
{
    if (!frame->dirty || frame->writing)
        return;
    frame->writing = true;
    ((struct memory_frame *)frame)->next_write = writes;
    writes = frame;
}

page_id_t frame_page(const struct frame *frame)
{
    return ((const struct memory_frame *)frame)->page;
}

uint32_t frame_now(const struct frame *frame)
{
    return now; /* there is one process, so one time */
}

uint64_t future_next_use(void)
{
    if (!recording.next_use || references >= recording.references)
        panic("policy %s: future_next_use is for on_reference, with needs_future set", policy_name);

    uint32_t next_use = recording.next_use[references];
    return next_use == FUTURE_NEVER ? NEVER : next_use;
}

/* ---- The pager ---- */

static void finish_writes(void)
{
    for (; writes; writes = ((struct memory_frame *)writes)->next_write) {
        writes->writing = writes->dirty = false;
        page_outs++;
    }
}

static struct frame *take_free_frame(void)
{
    struct frame *frame = freed.head ? freed.head : &memory[pool->joined].frame;

    if (freed.head)
        queue_remove(&freed, frame);
    pool_join(pool, frame);
    return frame;
}

static struct frame *evict(void)
{
    struct frame *victim = pool_nominate(pool);

    steps_victim(victim);
    pool_withdraw(victim);
    finish_writes();
    page_outs += victim->dirty;
    page_table[frame_page(victim)] = NULL;
    replacements++;
    return victim;
}

static struct frame *load(uint32_t page)
{
    struct frame *frame = pool->joined < pool->size ? take_free_frame() : evict();

    ((struct memory_frame *)frame)->page = page;
    frame->referenced = frame->dirty = false;
    page_table[page] = frame;
    pool_admit(frame);
    faults++;
    return frame;
}

static void reference(uint32_t page, bool write)
{
    uint64_t earlier_page_outs = page_outs;
    bool fault = !page_table[page];
    struct frame *frame = fault ? load(page) : page_table[page];

    frame->referenced = !fault || settings.ref_on_load;
    frame->dirty |= write;
    pool_reference(frame);
    finish_writes();
    if (settings.steps)
        steps_reference(pool, page, write, fault, page_outs - earlier_page_outs);
    references++;
}

static void tick(void)
{
    pool_tick(pool);
    finish_writes();
    now++;
    steps_tick(pool);
}

static void free_page(uint32_t page)
{
    struct frame *frame = page_table[page];

    if (frame) {
        pool_withdraw(frame);
        finish_writes();
        pool_leave(frame);
        queue_append(&freed, frame);
        page_table[page] = NULL;
    }
    steps_free(pool, page);
}

static void take_steps(const step_t *steps, size_t count)
{
    static size_t room;

    page_table = grow_zeroed(page_table, &room, page_count(), sizeof(struct frame *));
    for (const step_t *step = steps; step < steps + count; step++) {
        if (is_reference(*step))
            reference(STEP_PAGE(*step), STEP_KIND(*step) == STEP_WRITE);
        else if (STEP_KIND(*step) == STEP_TICK)
            tick();
        else
            free_page(STEP_PAGE(*step));
    }
}

static void simulate_knowing_the_future(const struct input *input)
{
    recording = record_input(input, NULL);
    for (size_t done = 0; done < recording.step_count; done += PROGRESS_STEPS) {
        take_steps(recording.steps + done, MIN(PROGRESS_STEPS, recording.step_count - done));
        show_progress(references, (double)done / (double)recording.step_count);
    }
}

static void report(void)
{
    steps_final(pool);
    for (uint32_t page = 0; page < page_count(); page++)
        if (settings.steps || page_table[page])
            page_report_name(page);
    steps_count("references", references);
    steps_count("faults", faults);
    steps_count("replacements", replacements);
    steps_count("page_outs", page_outs);
}

void simulate(const struct input *input)
{
    pool = pool_init(allocate_zeroed(1, pool_bytes(settings.frames)), settings.frames);
    memory = allocate_zeroed(settings.frames, sizeof *memory);
    if (policy.needs_future)
        simulate_knowing_the_future(input);
    else
        read_input(input, take_steps);
    report();
}
