/* What a handler finds on its stack: its arguments, and all that is needed to go on afterwards. The
 * layout of `struct context` is that of Linux's ucontext_t, which a handler may read and change.
 *
 * Without SA_SIGINFO, Linux puts the registers straight after the signal's number. So do we, since
 * `backtrace` and debuggers look for them there. */
#include "kernel/process.h"
#include "kernel/user_memory.h"
#include "lib/string.h"

#define PROGRAMS_FLAGS 0xcd5 /* carry, parity, adjust, zero, sign, direction and overflow */
#define FLAG_DIRECTION 0x400

struct saved_registers { /* Linux's sigcontext */
    uint32_t gs, fs, es, ds, edi, esi, ebp, esp, ebx, edx, ecx, eax;
    uint32_t vector, error, eip, cs, eflags, esp_again, ss;
    vaddr_t fpu;
    uint32_t old_blocked, cr2;
};

struct context {
    uint32_t flags, link;
    struct signal_stack stack;
    struct saved_registers registers;
    uint64_t blocked;
};

struct signal_frame {
    vaddr_t return_address;
    int32_t number;
    union {
        struct {
            vaddr_t info_address, context_address;
            struct signal_info info;
            char rest_of_info[SIGNAL_INFO_BYTES - sizeof(struct signal_info)];
        };
        struct saved_registers plain_registers;
    };
    struct context context;
    uint32_t x87_words[28]; /* where the fsave instruction would put them; only two are filled in */
    uint8_t fpu[sizeof current->fpu];
    uint8_t way_back[8]; /* for a program that gives no restorer */
};

bool signal_stack_in_use(void)
{
    return current->frame->esp - current->signals.stack.start - 1 < current->signals.stack.size;
}

/* The ABI wants the stack 16-byte aligned just above the return address. */
static vaddr_t place_for(const struct signal_action *action)
{
    const struct signal_stack *other = &current->signals.stack;
    bool switches = action->flags & SA_ONSTACK && other->size && !signal_stack_in_use();
    vaddr_t top = switches ? other->start + other->size : current->frame->esp;
    vaddr_t place = ROUND_DOWN(top - sizeof(struct signal_frame), 16) - sizeof(vaddr_t);

    return signal_stack_in_use() && place < other->start ? 0 : place;
}

static struct saved_registers registers_now(vaddr_t fpu, uint64_t blocked, vaddr_t fault_address)
{
    const struct trap_frame *t = current->frame;

    // clang-format off
    return (struct saved_registers){
        current->gs, current->fs, t->es, t->ds, t->edi, t->esi, t->ebp, t->esp, t->ebx, t->edx, t->ecx,
        t->eax, t->vector, t->error, t->eip, t->cs, t->eflags & ~FLAG_STEP, t->esp, t->ss, fpu,
        (uint32_t)blocked, t->vector == TRAP_PAGE_FAULT ? fault_address : 0};
    // clang-format on
}

bool signal_frame_push(const struct signal_info *info, const struct signal_action *action,
                       uint64_t blocked_after)
{
    /* The code is: mov $n, %eax; int $0x80. The second has pop %eax before that. */
    static const uint8_t ways_back[2][8] = {{0xb8, SYS_RT_SIGRETURN, 0, 0, 0, 0xcd, 0x80},
                                            {0x58, 0xb8, SYS_SIGRETURN, 0, 0, 0, 0xcd, 0x80}};
    struct trap_frame *t = current->frame;
    vaddr_t at = place_for(action);
    bool is_plain = !(action->flags & SA_SIGINFO);

    cpu_state_save(current);

    struct signal_frame frame = {
        action->flags & SA_RESTORER ? action->restorer
                                    : at + offsetof(struct signal_frame, way_back),
        info->number,
        .info_address = at + offsetof(struct signal_frame, info),
        .context_address = at + offsetof(struct signal_frame, context),
        .info = *info,
        .context = {.stack = current->signals.stack,
                    .registers = registers_now(at + offsetof(struct signal_frame, x87_words),
                                               blocked_after, info->address),
                    .blocked = blocked_after},
    };
    if (is_plain)
        frame.plain_registers = frame.context.registers;
    memcpy(frame.way_back, ways_back[is_plain], sizeof frame.way_back);
    memcpy(&frame.x87_words[0], &current->fpu[0], sizeof(uint16_t));
    memcpy(&frame.x87_words[1], &current->fpu[2], sizeof(uint16_t));
    memcpy(frame.fpu, current->fpu, sizeof frame.fpu);
    if (copy_to_user(at, &frame, sizeof frame))
        return false;

    t->eip = action->handler;
    t->esp = at;
    t->eax = info->number;
    t->edx = is_plain ? 0 : frame.info_address;
    t->ecx = is_plain ? 0 : frame.context_address;
    t->ds = t->es = USER_DATA;
    t->eflags &= ~(FLAG_STEP | FLAG_DIRECTION);
    cpu_state_save(current);
    fpu_reset(current);
    cpu_state_load(current);
    return true;
}

/* The segment registers are left alone: a bad one would fault in the kernel. */
bool signal_frame_pop(bool is_plain)
{
    struct trap_frame *t = current->frame;
    struct signal_frame frame;
    const struct saved_registers *saved =
        is_plain ? &frame.plain_registers : &frame.context.registers;
    vaddr_t address = t->esp - (is_plain ? 2 : 1) * sizeof(uint32_t); /* so many words are popped */

    if (copy_from_user(&frame, address, sizeof frame))
        return false;
    t->edi = saved->edi;
    t->esi = saved->esi;
    t->ebp = saved->ebp;
    t->esp = saved->esp;
    t->ebx = saved->ebx;
    t->edx = saved->edx;
    t->ecx = saved->ecx;
    t->eax = saved->eax;
    t->eip = saved->eip;
    t->eflags = (t->eflags & ~PROGRAMS_FLAGS) | (saved->eflags & PROGRAMS_FLAGS);
    current->signals.blocked = frame.context.blocked & ~UNBLOCKABLE;
    cpu_state_save(current);
    fpu_replace(current, frame.fpu);
    cpu_state_load(current);
    return true;
}
