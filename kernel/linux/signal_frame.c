/* What a handler finds on its stack: its arguments, and all that is needed to go on afterwards. The
 * layout of `struct context` is that of Linux's ucontext_t, which a handler may read and change. */
#include "kernel/process.h"
#include "kernel/user_memory.h"
#include "lib/string.h"

#define PROGRAMS_FLAGS 0xcd5 /* carry, parity, adjust, zero, sign, direction and overflow */
#define FLAG_DIRECTION 0x400

struct context {
    uint32_t flags, link;
    struct signal_stack stack;
    uint32_t gs, fs, es, ds, edi, esi, ebp, esp, ebx, edx, ecx, eax;
    uint32_t vector, error, eip, cs, eflags, esp_again, ss;
    vaddr_t fpu;
    uint32_t old_blocked, cr2;
    uint64_t blocked;
};

struct signal_frame {
    vaddr_t return_address;
    int32_t number;
    vaddr_t info_address, context_address;
    union {
        struct signal_info info;
        char room[SIGNAL_INFO_BYTES];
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

bool signal_frame_push(const struct signal_info *info, const struct signal_action *action,
                       uint64_t blocked_after)
{
    struct trap_frame *t = current->frame;
    vaddr_t at = place_for(action);

    cpu_state_save(current);

    struct signal_frame frame = {
        action->flags & SA_RESTORER ? action->restorer
                                    : at + offsetof(struct signal_frame, way_back),
        info->number,
        at + offsetof(struct signal_frame, info),
        at + offsetof(struct signal_frame, context),
        .context = {0,
                    0,
                    current->signals.stack,
                    current->gs,
                    current->fs,
                    t->es,
                    t->ds,
                    t->edi,
                    t->esi,
                    t->ebp,
                    t->esp,
                    t->ebx,
                    t->edx,
                    t->ecx,
                    t->eax,
                    t->vector,
                    t->error,
                    t->eip,
                    t->cs,
                    t->eflags & ~FLAG_STEP,
                    t->esp,
                    t->ss,
                    at + offsetof(struct signal_frame, x87_words),
                    (uint32_t)blocked_after,
                    t->vector == TRAP_PAGE_FAULT ? info->address : 0,
                    blocked_after},
        .way_back = {0xb8, SYS_RT_SIGRETURN, 0, 0, 0, 0xcd, 0x80}, /* mov $n, %eax; int $0x80 */
    };
    frame.info = *info;
    memcpy(&frame.x87_words[0], &current->fpu[0], sizeof(uint16_t));
    memcpy(&frame.x87_words[1], &current->fpu[2], sizeof(uint16_t));
    memcpy(frame.fpu, current->fpu, sizeof frame.fpu);
    if (copy_to_user(at, &frame, sizeof frame))
        return false;

    t->eip = action->handler;
    t->esp = at;
    t->eax = info->number;
    t->edx = frame.info_address;
    t->ecx = frame.context_address;
    t->ds = t->es = USER_DATA;
    t->eflags &= ~(FLAG_STEP | FLAG_DIRECTION);
    cpu_state_save(current);
    fpu_reset(current);
    cpu_state_load(current);
    return true;
}

/* The segment registers are left alone: a bad one would fault in the kernel. */
bool signal_frame_pop(vaddr_t address)
{
    struct trap_frame *t = current->frame;
    struct signal_frame frame;
    const struct context *saved = &frame.context;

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
    current->signals.blocked = saved->blocked & ~UNBLOCKABLE;
    cpu_state_save(current);
    fpu_replace(current, frame.fpu);
    cpu_state_load(current);
    return true;
}
