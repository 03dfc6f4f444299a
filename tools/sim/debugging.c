/* Keeps printf apart from the results, and catches a bad access. */
#include "tools/sim/debugging.h"

#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "drivers/link.h"
#include "mm/pool.h"
#include "tools/sim/command.h"

#define NEAR_NULL     4096
#define NEAR_STACK    ((uintptr_t)1 << 20)
#define LARGEST_STACK ((uintptr_t)1 << 30)

static uintptr_t stack_top, stack_size;

void notify(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    vprintf(pattern, arguments);
    va_end(arguments);
    putchar('\n');
}

/* It never returns, and what crashed was a policy, so the C library is still fit to use. */
static void on_bad_access(int number, siginfo_t *info, void *context)
{
    uintptr_t address = (uintptr_t)info->si_addr;

    if (address < stack_top && stack_top - address < stack_size + NEAR_STACK)
        panic("policy %s: stack overflow. `faultline refs` names the function to blame",
              policy_name);
    panic("policy %s touched address %#lx: %s. `faultline refs` names the line", policy_name,
          (unsigned long)address, address < NEAR_NULL ? "a null pointer" : "a wild pointer");
}

static void catch_bad_accesses(void)
{
    static char spare_stack[1 << 17];
    struct sigaction action = {.sa_sigaction = on_bad_access, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    struct rlimit limit;

    getrlimit(RLIMIT_STACK, &limit);
    stack_top = (uintptr_t)__builtin_frame_address(0);
    stack_size = MIN(limit.rlim_cur, LARGEST_STACK);
    sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL);
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGBUS, &action, NULL);
}

void debugging_init(void)
{
    const char *place = getenv("FAULTLINE_PRINTF");

    results = fdopen(dup(STDOUT_FILENO), "w");
    if (!results ||
        dup2(place ? (int)flag_number("FAULTLINE_PRINTF", place, 0, INT32_MAX) : STDERR_FILENO,
             STDOUT_FILENO) < 0)
        fail("cannot keep printf apart from the results");
    setvbuf(stdout, NULL, _IONBF, 0);
    catch_bad_accesses();
}
