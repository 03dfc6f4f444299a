/* Feeds the input to the pager, and reports what came of it. */
#include "tools/sim/sim.h"

#include "kernel/instruments/setup_lines.h"
#include "kernel/instruments/string_steps.h"
#include "mm/support/settings.h"
#include "tools/sim/pager.h"
#include "tools/sim/replay.h"

#define PROGRESS_STEPS 4096

/* From another state than the recorded one, or in larger pages, a trace is just a string. */
static bool is_replay(void)
{
    return recorded_run.version && !recorded_run.merged_bits && !input_start();
}

static void take_steps(const step_t *steps, size_t count)
{
    static bool begun;

    if (!begun && input_start())
        pager_start_from(input_start());
    begun = true;
    if (is_replay())
        replay_take_steps(steps, count);
    else
        pager_take_steps(steps, count);
}

static void simulate_knowing_the_future(const struct input *input)
{
    struct recording all = pager.future = record_input(input, NULL);

    for (size_t done = 0; done < all.step_count; done += PROGRESS_STEPS) {
        take_steps(all.steps + done, MIN(PROGRESS_STEPS, all.step_count - done));
        show_progress(pager.references, (double)done / (double)all.step_count);
    }
}

static void report(void)
{
    setup_report();
    steps_final(pager.pool);
    for (uint32_t page = 0; page < page_count(); page++)
        if (steps_wanted || pager_frame_of(page))
            page_report_name(page);
    steps_count("references", pager.references);
    steps_count("faults", pager.faults);
    steps_count("replacements", pager.replacements);
    steps_count("page_outs", pager.page_outs);
    if (pager.pages_held)
        steps_count("pages_held", pager.pages_held);
}

void simulate(const struct input *input)
{
    pager_init();
    replay_init(input);
    if (policy.needs_future)
        simulate_knowing_the_future(input);
    else
        read_input(input, take_steps);
    if (is_replay())
        replay_finish();
    report();
}
