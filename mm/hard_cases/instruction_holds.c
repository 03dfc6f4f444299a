/* Follows each process's current instruction from fault to fault. */
#include "mm/hard_cases/instruction_holds.h"

#include "mm/fault.h"
#include "mm/hard_cases/waiting_line.h"
#include "mm/observer.h"

bool instruction_let_go(struct space *space)
{
    if (!space->instruction.holds)
        return false;
    space->instruction.holds = 0;
    line_wake();
    return true;
}

void instruction_begin(const struct fault *fault)
{
    static uint64_t tickets;
    struct instruction *instruction = &fault->space->instruction;

    if (instruction->ticket && registers_equal(&instruction->registers, &fault->registers))
        return;
    if (instruction->holds > 0)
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

    /* An isolated pool may have just one frame, and is touched one page at a time. */
    if (fault->pool->isolated || holds_page(instruction, fault->page))
        return;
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

bool instruction_overrides(const struct frame *victim)
{
    if (!instruction_holds(victim))
        return false;
    COUNT(victim->mappings, overrides);
    return true;
}

bool instructions_hold_all(const struct pool *pool)
{
    for_each_frame (frame, pool)
        if (!instruction_holds(frame))
            return false;
    return true;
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
            OBSERVE(EVENT_LOAD_UNMARKED, .frame = frame);
        }
    }
    OBSERVE(EVENT_STEPPED);
    instruction_done(space);
}
