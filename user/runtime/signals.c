/* Signal handlers, as the C library would set them up. */
#include "user/runtime/runtime.h"

_Static_assert(SYS_RT_SIGRETURN == 173, "the number is written out below");

/* A handler returns here, with the kernel's record of the program on top of the stack. */
void return_from_handler(void);
__asm__(".pushsection .text\n"
        "return_from_handler:\n"
        "    mov $173, %eax\n"
        "    int $0x80\n"
        ".popsection");

static void set_action(int number, struct signal_action action)
{
    must(syscall(SYS_RT_SIGACTION, number, &action, NULL, sizeof action.mask), "set up a signal");
}

void on_signal(int number, signal_handler *handler, int flags)
{
    set_action(number, (struct signal_action){(uintptr_t)handler, flags | SA_SIGINFO | SA_RESTORER,
                                              (uintptr_t)return_from_handler});
}

void set_signal(int number, int how)
{
    set_action(number, (struct signal_action){how});
}
