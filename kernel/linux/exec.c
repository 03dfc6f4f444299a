/* Builds the stack that Linux gives a new program. From the stack pointer up:
 * argc, argv[], 0, envp[], 0, the auxiliary vector, then the strings. */
#include "kernel/linux/exec.h"

#include "kernel/instruments/reference_string.h"
#include "kernel/linux/elf.h"
#include "kernel/linux/open_file.h"
#include "kernel/object_io.h"
#include "kernel/process.h"
#include "kernel/user_memory.h"
#include "lib/format.h"
#include "lib/string.h"
#include "mm/observer.h"
#include "mm/sharing/mmap.h"
#include "mm/sharing/space_life.h"
#include "mm/support/kmem.h"

// clang-format off
enum { AT_NULL = 0, AT_PHDR = 3, AT_PHENT = 4, AT_PHNUM = 5, AT_PAGESZ = 6, AT_ENTRY = 9,
       AT_UID = 11, AT_EUID = 12, AT_GID = 13, AT_EGID = 14, AT_SECURE = 23, AT_RANDOM = 25 };
// clang-format on

static int put_word(vaddr_t *at, uint32_t word)
{
    *at += sizeof word;
    return copy_to_user(*at - sizeof word, &word, sizeof word);
}

/* Puts pointers to the next `count` strings, and a null pointer. */
static int put_pointers(vaddr_t *at, const char **string, vaddr_t *address, unsigned count)
{
    for (; count > 0; count--) {
        if (put_word(at, *address))
            return -EFAULT;
        *address += strlen(*string) + 1;
        *string += strlen(*string) + 1;
    }
    return put_word(at, 0);
}

/* Returns the stack pointer, or 0. */
static vaddr_t build_stack(const struct arguments *arguments, const struct elf_layout *layout)
{
    static const char not_random[16] = "same every time";
    vaddr_t seed = KERNEL_BASE - sizeof not_random, strings = seed - arguments->size;
    // clang-format off
    uint32_t auxiliary[] = {
        AT_PHDR, layout->headers, AT_PHENT, layout->header_size, AT_PHNUM, layout->header_count,
        AT_PAGESZ, PAGE_SIZE, AT_ENTRY, layout->entry, AT_UID, 0, AT_EUID, 0, AT_GID, 0, AT_EGID, 0,
        AT_SECURE, 0, AT_RANDOM, seed, AT_NULL, 0,
    };
    // clang-format on
    size_t words = 3 + arguments->argument_count + arguments->environment_count;
    vaddr_t top = ROUND_DOWN(strings - sizeof auxiliary - words * sizeof(uint32_t), 16), at = top;
    const char *string = arguments->bytes;

    bool failed = copy_to_user(seed, not_random, sizeof not_random) ||
                  copy_to_user(strings, arguments->bytes, arguments->size) ||
                  put_word(&at, arguments->argument_count) ||
                  put_pointers(&at, &string, &strings, arguments->argument_count) ||
                  put_pointers(&at, &string, &strings, arguments->environment_count) ||
                  copy_to_user(at, auxiliary, sizeof auxiliary);
    return failed ? 0 : top;
}

static int replace_program(struct object *program, const void *start,
                           const struct arguments *arguments)
{
    struct region stack = {KERNEL_BASE - PAGE_SIZE, KERNEL_BASE, REGION_STACK,
                           PROT_READ | PROT_WRITE};
    const char *name = program->name;
    struct elf_layout *layout = &current->layout;

    if (elf_refusal(program, start))
        return -ENOEXEC;

    process_return_space();
    space_clear(current->space);
    string_destroy(current->space);
    descriptors_close_for_exec();
    signals_reset_for_exec();
    current->locks_new_pages = false;
    object_release(current->program);
    current->program = object_hold(program);
    while (strchr(name, '/'))
        name++;
    format(current->name, sizeof current->name, "%s", name);
    cpu_state_reset(current);
    cpu_state_load(current);
    OBSERVE(EVENT_EXECUTES);

    bool mapped = !elf_map(program, start, layout) && !mmap_add(current->space, &stack);
    layout->stack_start = mapped ? build_stack(arguments, layout) : 0;
    if (!layout->stack_start) {
        kill_for_memory(current->pid);
        return -ENOMEM;
    }
    *current->frame = (struct trap_frame){.ds = USER_DATA,
                                          .es = USER_DATA,
                                          .eip = layout->entry,
                                          .cs = USER_CODE,
                                          .eflags = FLAG_INTERRUPTS,
                                          .esp = layout->stack_start,
                                          .ss = USER_DATA};
    return 0;
}

int exec(struct object *program, const struct arguments *arguments)
{
    if (!program->writable)
        return replace_program(program, program->boot_bytes, arguments);

    void *start = kmem_allocate(PAGE_SIZE);
    int error = start ? object_read_start(program, start) : -ENOMEM;
    if (!error)
        error = replace_program(program, start, arguments);
    kmem_free(start, PAGE_SIZE);
    return error;
}
