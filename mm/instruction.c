/* Follows each process's current instruction from fault to fault. */
#include "mm/instruction.h"

#include "mm/counters.h"
#include "mm/mapping.h"
#include "mm/shortage.h"
#include "mm/trace.h"

static unsigned faults_in_vain;

bool registers_equal(const struct registers *a, const struct registers *b)
{
    return a->eip == b->eip && a->esp == b->esp && a->eax == b->eax && a->ebx == b->ebx &&
           a->ecx == b->ecx && a->edx == b->edx && a->esi == b->esi && a->edi == b->edi &&
           a->ebp == b->ebp;
}

bool instruction_let_go(struct space *space)
{
    if (!space->instruction.holds)
        return false;
    space->instruction.holds = 0;
    shortage_may_be_over();
    return true;
}

void instruction_begin(const struct fault *fault)
{
    static uint64_t tickets, references;
    struct instruction *instruction = &fault->space->instruction;
    bool same = registers_equal(&instruction->registers, &fault->registers);

    faults_in_vain = same && references == totals.references ? faults_in_vain + 1 : 0;
    references = totals.references;
    if (same && instruction->ticket)
        return;
    instruction_let_go(fault->space);
    instruction->registers = fault->registers;
    instruction->ticket = ++tickets;
}

static bool holds_page(const struct instruction *instruction, vaddr_t page)
{
    for (unsigned i = 0; i < instruction->holds; i++)
        if (instruction->held[i] == page)
            return true;
    return false;
}

void instruction_hold(struct fault *fault)
{
    struct instruction *instruction = &fault->space->instruction;

    if (fault->pool->for_string || holds_page(instruction, fault->page))
        return;                                  /* a string's references are one page each */
    if (instruction->holds == INSTRUCTION_PAGES) /* a loop came round with the same registers */
        instruction_let_go(fault->space);
    instruction->held[instruction->holds++] = fault->page;
    fault->needs_step = !settings.ref_on_load;
}

bool instruction_holds(const struct frame *frame)
{
    for_each_mapping (mapping, frame)
        if (holds_page(&mapping->space->instruction, mapping->page))
            return true;
    return false;
}

bool instructions_hold_all(const struct pool *pool)
{
    for_each_frame (frame, pool)
        if (!instruction_holds(frame))
            return false;
    return true;
}

unsigned instruction_faults_in_vain(void)
{
    return faults_in_vain;
}

void instruction_done(struct space *space)
{
    instruction_let_go(space);
    space->instruction.ticket = 0;
}

/* With ref-on-load=0, the reference that loads a page does not count. But the CPU set the accessed
 * bit as the instruction restarted, so the bit can only be cleared now. */
void instruction_stepped(struct space *space)
{
    for (unsigned i = 0; !settings.ref_on_load && i < space->instruction.holds; i++) {
        struct frame *frame = page_in_use(space, space->instruction.held[i]);

        if (frame) {
            frame_clear_referenced(frame);
            trace_cleared(frame);
        }
    }
    faults_in_vain = 0;
    instruction_done(space);
}
