/* In few frames the handler can take longer than the time between signals, and the program then
 * crawls. So a burst ends once the program has moved on a few times. If it never does, the signals
 * never end, and the kernel's checker sees that. */
#include "user/tests/stress/alarms.h"

#include "user/runtime/cases.h"

#define HANDLER_PAGES   4
#define MOVES_PER_BURST 3
#define SAVED_ECX       15 /* its place among the words of a ucontext_t */
#define SAVED_EIP       19
#define SYSTEM_CALL     0x80cd /* int $0x80 */

static struct area own_pages;
static volatile unsigned moves_left;

static void set_timer(uint32_t microseconds)
{
    uint32_t interval_and_first[] = {0, microseconds, 0, microseconds};

    must(syscall(SYS_SETITIMER, ITIMER_REAL, interval_and_first), "set the timer");
}

/* An instruction with `rep` moves on by counting ecx down. A wait that starts again stays where it
 * is, but that is no fault of the pager's. */
static bool has_moved(const uint32_t *context)
{
    static uint32_t eip, ecx;
    bool stayed = eip == context[SAVED_EIP] && ecx == context[SAVED_ECX];

    eip = context[SAVED_EIP];
    ecx = context[SAVED_ECX];
    return !stayed || (eip && *(const uint16_t *)eip == SYSTEM_CALL);
}

static void on_alarm(int number, const struct signal_info *info, void *context)
{
    for (uint32_t page = 0; page < HANDLER_PAGES; page++)
        area_touch(own_pages, page, page % 2);
    if (moves_left > 0 && has_moved(context) && --moves_left == 0)
        set_timer(0);
}

void alarms_begin(void)
{
    if (!own_pages.start)
        own_pages = area_at(map_pages(HANDLER_PAGES), HANDLER_PAGES);
    moves_left = 0; /* a child inherits no timer */
    on_signal(SIGALRM, on_alarm, SA_RESTART);
}

void alarms_start(uint32_t microseconds_apart)
{
    if (moves_left == 0) {
        moves_left = MOVES_PER_BURST;
        set_timer(microseconds_apart);
    }
}
