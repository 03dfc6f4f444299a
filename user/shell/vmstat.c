/* vmstat N: a line on the whole machine every N seconds. */
#include "user/shell/shell.h"

#define LINES_UNDER_HEADING 20
#define NS_PER_SECOND       1000000000ull

static struct activity read_activity(void)
{
    struct activity activity = {0};

    syscall(SYS_INSPECT, VIEW_ACTIVITY, 0, &activity, sizeof activity);
    return activity;
}

static unsigned rounded(uint64_t amount, uint64_t time_ns)
{
    return (amount + time_ns / 2) / time_ns;
}

static void print_line(const struct activity *before, const struct activity *now)
{
    uint64_t time = now->time_ns - before->time_ns;

    print("%5u %6u %9u %6u %8u %10u %11u %3u%%\n", (unsigned)now->ready, (unsigned)now->paging,
          (unsigned)now->suspended, (unsigned)now->free_frames,
          rounded((now->faults - before->faults) * NS_PER_SECOND, time),
          rounded((now->page_ins - before->page_ins) * NS_PER_SECOND, time),
          rounded((now->page_outs - before->page_outs) * NS_PER_SECOND, time),
          rounded((now->busy_ns - before->busy_ns) * 100, time));
}

void vmstat_repeat(int seconds, int count)
{
    struct activity before = read_activity();

    for (int line = 0; line < count; line++) {
        if (line % LINES_UNDER_HEADING == 0)
            print("READY PAGING SUSPENDED   FREE FAULTS/S PAGE-INS/S PAGE-OUTS/S  CPU\n");
        if (syscall(SYS_NANOSLEEP, (&(struct timespec32){seconds, 0})) < 0)
            return; /* Ctrl-C */

        struct activity now = read_activity();
        print_line(&before, &now);
        before = now;
    }
}
