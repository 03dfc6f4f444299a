/* The C library keeps no frame pointer, so each step back needs a rule. The host makes those from
 * the program's call-frame information. Memory here is raw, as it is never given back. */
#include "kernel/instruments/callers.h"

#include "drivers/link.h"
#include "lib/profile_format.h"
#include "lib/string.h"
#include "mm/page_table.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"

#define MOST_CALLS  200
#define STACK_REACH (32 * PAGE_SIZE) /* the most stack that a library's calls are taken to use */

static struct program {
    struct program *next;
    unsigned number; /* of its object */
    uint32_t count;
    struct rule rules[];
} * programs;

static char **stack_copies; /* by slot; most are NULL */

/* ---- The rules ---- */

static const struct program *program_of(const struct object *object)
{
    const struct program *program = programs;

    while (program && program->number != object->number)
        program = program->next;
    return program;
}

void callers_learn(const struct object *object)
{
    uint32_t count = 0;

    if (program_of(object) || !link_ask(STREAM_RULES, &count, sizeof count))
        return;

    size_t size = count * sizeof(struct rule);
    struct program *program = kmem_allocate_raw(sizeof *program + size);
    if (!program)
        return;
    *program = (struct program){programs, object->number, count};
    programs = program;
    for (size_t done = 0; done < size;)
        done += link_ask(STREAM_RULES, (char *)program->rules + done, size - done);
}

static const struct rule *rule_at(const struct program *program, vaddr_t pc)
{
    const struct rule *rule = program->rules;

    for (uint32_t left = program->count; left > 1; left -= left / 2)
        if (rule[left / 2].start <= pc)
            rule += left / 2;
    return rule;
}

/* ---- The stack, which may be on the disk ---- */

void callers_start(void)
{
    size_t size = (swap_slots() + 1) * sizeof *stack_copies;

    if (!(stack_copies = kmem_allocate_raw(size)))
        panic("this machine lacks the %zu bytes of memory for profile=1", size);
    memset(stack_copies, 0, size);
}

static bool is_near_stack_pointer(const struct frame *frame)
{
    for_each_mapping (mapping, frame) {
        const struct process *process = process_find(mapping->space->pid);

        if (process && mapping->page + PAGE_SIZE - process->frame->esp < STACK_REACH)
            return true;
    }
    return false;
}

void callers_keep_stack(const struct frame *frame)
{
    char **copy = &stack_copies[frame->slot];

    if (!*copy && is_near_stack_pointer(frame) && kmem_is_plentiful())
        *copy = kmem_allocate_raw(PAGE_SIZE);
    if (*copy)
        memcpy(*copy, frame_bytes(frame), PAGE_SIZE);
}

static bool read_word(const struct space *space, vaddr_t address, uint32_t *word)
{
    pte_t entry =
        address < KERNEL_BASE && address % sizeof *word == 0 ? pte_get(space, address) : 0;
    const struct frame *frame = pte_frame(entry);
    const char *page = !frame           ? stack_copies[pte_slot(entry)]
                       : frame->reading ? stack_copies[frame->slot]
                                        : frame_bytes(frame);

    if (page)
        *word = *(const uint32_t *)(page + address % PAGE_SIZE);
    return page;
}

/* ---- The search ---- */

struct call_state {
    uint32_t eip, esp, ebp;
};

static bool pop(const struct space *space, struct call_state *call, uint32_t *word)
{
    call->esp += sizeof *word;
    return read_word(space, call->esp - sizeof *word, word);
}

/* To the state of the caller, with eip inside its call instruction. */
static bool step_back(const struct space *space, const struct program *program,
                      const struct rule *rule, struct call_state *call)
{
    if (rule->kind == RULE_POP_EBP) {
        call->eip++;
        return pop(space, call, &call->ebp);
    }

    vaddr_t base = (rule->kind == RULE_FROM_ESP ? call->esp : call->ebp) + rule->base_offset;
    if (rule->ebp_offset && !read_word(space, base + rule->ebp_offset, &call->ebp))
        return false;

    /* Assembly code may push a word and not say so, as glibc's memcpy does. */
    call->esp = base - sizeof call->eip;
    for (unsigned tries = 0; tries < 2 && pop(space, call, &call->eip); tries++)
        if (rule_at(program, --call->eip)->kind != RULE_NONE)
            return true;
    return false;
}

bool caller_find(const struct process *process, vaddr_t *pc)
{
    const struct trap_frame *frame = process->frame;
    const struct program *program = program_of(process->program);
    struct call_state call = {frame->eip, frame->esp, frame->ebp};

    *pc = frame->eip - (frame->vector == TRAP_SYSTEM_CALL); /* eip is past that instruction */
    for (unsigned calls = 0; program && calls < MOST_CALLS; calls++) {
        const struct rule *rule = rule_at(program, call.eip);

        if (rule->kind == RULE_OWN) {
            *pc = calls ? call.eip : *pc;
            return true;
        }
        if (rule->kind == RULE_NONE || !step_back(process->space, program, rule, &call))
            break;
    }
    return false;
}
