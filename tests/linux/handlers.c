/* handlers CASE: signal handlers, and the timers that call them. */
#include "tests/linux/checks.h"

#include <fenv.h>
#include <setjmp.h>
#include <sys/time.h>
#include <time.h>
#include <ucontext.h>

static volatile int calls, last_code, last_was_write;
static char *volatile last_address;
static sigjmp_buf way_out;

static void handle(int number, void (*handler)(int, siginfo_t *, void *), int flags)
{
    CHECK(sigaction(number,
                    &(struct sigaction){.sa_sigaction = handler, .sa_flags = SA_SIGINFO | flags},
                    NULL) == 0);
}

static void note(int number, siginfo_t *info, void *context)
{
    calls++;
    last_code = info->si_code;
    last_address = info->si_addr;
    last_was_write = ((ucontext_t *)context)->uc_mcontext.gregs[REG_ERR] & 2;
}

static void note_and_leave(int number, siginfo_t *info, void *context)
{
    note(number, info, context);
    siglongjmp(way_out, 1);
}

static void supply_page(int number, siginfo_t *info, void *context)
{
    char *page = (char *)((uintptr_t)info->si_addr / PAGE_SIZE * PAGE_SIZE);

    note(number, info, context);
    CHECK(mmap(page, PAGE_SIZE, READ_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) ==
          page);
    page[1] = (char)calls;
}

static void ring_in(int which, int milliseconds, int interval)
{
    CHECK(setitimer(which, &(struct itimerval){{0, interval * 1000}, {0, milliseconds * 1000}},
                    NULL) == 0);
}

CASE(own_pager)
{
    volatile char *start = map(100, PROT_NONE, -1);

    handle(SIGSEGV, supply_page, 0);
    munmap((char *)start + PAGES(99), PAGE_SIZE);
    for (int page = 0; page < 99; page++)
        CHECK(start[PAGES(page) + 1] == page + 1 && last_address == start + PAGES(page) + 1);
    CHECK(last_code == SEGV_ACCERR && !last_was_write);
    start[PAGES(99) + 7] = 'w';
    CHECK(last_code == SEGV_MAPERR && last_was_write && start[PAGES(99) + 7] == 'w' &&
          calls == 100);
}

FAULTLINE_CASE(bus_error)
{
    volatile char *start = map_shared(2, new_file("data", 1));

    handle(SIGBUS, note_and_leave, 0);
    if (!sigsetjmp(way_out, 1))
        start[PAGE_SIZE + 3] = 1;
    CHECK(calls == 1 && last_code == BUS_ADRERR && last_address == start + PAGE_SIZE + 3);
}

static void fault_again(int number, siginfo_t *info, void *context)
{
    *(volatile char *)info->si_addr = 1;
}

CASE(a_fault_that_cannot_be_handled_kills)
{
    volatile char *page = map(1, PROT_NONE, -1);

    CHECK(IN_CHILD(handle(SIGSEGV, fault_again, 0); *page = 1) == 128 + SIGSEGV);
    CHECK(IN_CHILD(handle(SIGSEGV, note, (int)SA_RESETHAND); *page = 1) == 128 + SIGSEGV);
    CHECK(IN_CHILD(signal(SIGSEGV, SIG_IGN); *page = 1) == 128 + SIGSEGV);
}

static void overflow(void)
{
    for (;;)
        *(volatile char *)__builtin_alloca(PAGES(64)) = 1;
}

CASE(other_stack)
{
    handle(SIGSEGV, note_and_leave, SA_ONSTACK);
    CHECK(IN_CHILD(overflow()) == 128 + SIGSEGV);
    CHECK(sigaltstack(&(stack_t){map(4, READ_WRITE, -1), 0, PAGES(4)}, NULL) == 0);
    if (!sigsetjmp(way_out, 1))
        overflow();
    CHECK(calls == 1);
}

CASE(masks)
{
    sigset_t set, now;
    int number;

    handle(SIGUSR1, note, 0);
    CHECK(!sigemptyset(&set) && !sigaddset(&set, SIGUSR1) && !sigprocmask(SIG_BLOCK, &set, NULL));
    CHECK(!kill(getpid(), SIGUSR1) && !raise(SIGUSR1) && calls == 0);
    CHECK(!sigpending(&now) && sigismember(&now, SIGUSR1) && !sigemptyset(&now));
    FAILS(sigsuspend(&now), EINTR);
    CHECK(calls >= 1 && !sigprocmask(SIG_BLOCK, NULL, &now) && sigismember(&now, SIGUSR1));
    calls = 0;
    CHECK(!raise(SIGUSR1) && !sigwait(&set, &number) && number == SIGUSR1 && calls == 0);
    CHECK(IN_CHILD(signal(SIGUSR1, SIG_DFL); raise(SIGUSR1)) == 0);
    CHECK(IN_CHILD(signal(SIGUSR1, SIG_DFL); raise(SIGUSR1);
                   sigprocmask(SIG_UNBLOCK, &set, NULL)) == 128 + SIGUSR1);
}

static int ends[2];

static void feed_pipe(int number, siginfo_t *info, void *context)
{
    CHECK(write(ends[1], "x", 1) == 1);
}

CASE(restarting)
{
    struct timespec left;
    char byte;

    CHECK(pipe(ends) == 0);
    handle(SIGALRM, note, 0);
    ring_in(ITIMER_REAL, 300, 0);
    FAILS(read(ends[0], &byte, 1), EINTR);
    handle(SIGALRM, feed_pipe, SA_RESTART);
    ring_in(ITIMER_REAL, 300, 0);
    CHECK(read(ends[0], &byte, 1) == 1);
    ring_in(ITIMER_REAL, 300, 0);
    FAILS(nanosleep(&(struct timespec){100}, &left), EINTR);
    CHECK(left.tv_sec == 99 && alarm(50) == 0 && alarm(0) == 50);
}

CASE(child_signal)
{
    siginfo_t info;

    handle(SIGCHLD, note, 0);
    CHECK(IN_CHILD(usleep(100000); _exit(3)) == 3 && calls == 1 && last_code == CLD_EXITED);
    signal(SIGCHLD, SIG_DFL);
    if (fork() == 0)
        raise(SIGTERM);
    CHECK(waitid(P_ALL, 0, &info, WEXITED | WNOWAIT) == 0 && info.si_code == CLD_KILLED);
    CHECK(info.si_status == SIGTERM && ending_of(info.si_pid) == 128 + SIGTERM);
}

static void use_fpu(int number, siginfo_t *info, void *context)
{
    CHECK(fegetround() == FE_TONEAREST);
    fesetround(FE_DOWNWARD);
    __asm__ volatile("finit; fldpi; fldpi; xorps %xmm1, %xmm1");
    calls++;
}

FAULTLINE_CASE(fpu_is_kept)
{
    double x87 = 2.5;
    float sse = 1.5f;

    handle(SIGVTALRM, use_fpu, 0);
    fesetround(FE_UPWARD);
    ring_in(ITIMER_VIRTUAL, 10, 10);
    __asm__ volatile("fldl %0; movss %1, %%xmm1; 1: cmpl $5, %2; jl 1b; movss %%xmm1, %1; fstpl %0"
                     : "+m"(x87), "+m"(sse)
                     : "m"(calls)
                     : "st", "cc");
    ring_in(ITIMER_VIRTUAL, 0, 0);
    CHECK(x87 == 2.5 && sse == 1.5f && fegetround() == FE_UPWARD);
}

FAULTLINE_CASE(timers_are_exact)
{
    struct timespec start, end;

    handle(SIGALRM, note, 0);
    CHECK(mlockall(MCL_CURRENT) == 0);
    clock_gettime(CLOCK_MONOTONIC, &start);
    ring_in(ITIMER_REAL, 7, 7);
    while (calls < 10)
        continue;
    clock_gettime(CLOCK_MONOTONIC, &end);
    CHECK(((end.tv_sec - start.tv_sec) * 1000000000LL + end.tv_nsec - start.tv_nsec) / 1000000 ==
          70);
}
