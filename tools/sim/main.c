/* The simulator's command line: settings as the kernel takes them, and an input or --describe. */
#include <string.h>

#include "kernel/instruments/setting_words.h"
#include "mm/pool.h"
#include "tools/sim/command.h"
#include "tools/sim/debugging.h"
#include "tools/sim/describe.h"
#include "tools/sim/pager.h"
#include "tools/sim/recording.h"
#include "tools/sim/replay.h"
#include "tools/sim/sim.h"

static void insist(const char *complaint)
{
    if (complaint)
        fail("%s", complaint);
}

int main(int count, char **arguments)
{
    struct input input = {.most_pages = MOST_PAGES, .wants_details = true};
    bool describing = false;

    debugging_init();
    replay_note_defaults();
    while (count > 0 && *++arguments) {
        if (strcmp(*arguments, "--describe") == 0)
            describing = true;
        else if (strcmp(*arguments, "--by-address") == 0)
            pager.by_address = true;
        else if (!input_flag(&input, &arguments))
            insist(settings_assign(*arguments));
    }
    insist(settings_finish());
    if (describing) {
        describe();
        return finish();
    }
    if (policy.most_frames && settings.frames > policy.most_frames)
        fail("%s takes at most %u frames, not %u", policy_name, policy.most_frames,
             settings.frames);
    if (!input.stream)
        fail("usage: %s [NAME=VALUE...] (--describe | " INPUT_USAGE ")", policy_name);

    input.start.frames = settings.frames;
    input.start.tlb = settings.tlb;
    input.most_expanded = policy.needs_future ? MOST_EXPANDED_KEPT : MOST_EXPANDED;
    if (input.start.window && strcmp(policy_name, "lru") != 0)
        fail("--window needs the simulator of lru");
    simulate(&input);
    return finish();
}
