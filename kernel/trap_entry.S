/* Into and out of trap(), and the two other things that C cannot say.
 *
 * The time stamps taken here measure user time to the instruction. kernel/clock.c knows how many
 * instructions lie between them and the program: if you add one, change its constants. */
#include "drivers/timer.h"
#include "kernel/segments.h"
#include "kernel/trap.h"

/* The .cfi lines make no code. They tell gdb where the interrupted registers are, so that a
 * backtrace goes on through a trap. Offsets count from just above the eflags that the CPU pushed. */
        .cfi_sections .debug_frame

        .macro  describe_trap pushed
        .cfi_def_cfa %esp, \pushed
        .cfi_offset %eflags, -4
        .cfi_offset %cs, -8
        .cfi_offset %eip, -12
        /* In DWARF's bytes: esp is saved here if cs & 3; in a trap from the kernel, it is here. */
        .cfi_escape 0x16, 4, 12, 0x12, 0x38, 0x1c, 0x06, 0x33, 0x1a, 0x30, 0x29, 0x28, 1, 0, 0x06
        .endm

        /* Says that the registers lie as pusha left them, from `top` down. */
        .macro  describe_pusha top
        .set    place, \top
        .irp    register, %eax, %ecx, %edx, %ebx, %esp, %ebp, %esi, %edi
        .set    place, place - 4
        .ifnc   \register, %esp
        .cfi_offset \register, place
        .endif
        .endr
        .endm

        /* Loading a segment register is slow, and it usually holds the right value already. */
        .macro  load_from_cx register
        mov     \register, %edx
        cmp     %cx, %dx
        je      1f
        mov     %ecx, \register
1:
        .endm

        .section .rodata
        .globl  trap_entries
trap_entries:

        .text
trap_vectors:
        .set    vector, 0
        .rept   TRAP_VECTORS
        .text
1:      .cfi_startproc simple               /* no signal frame, so `next` steps over it as a call */
        /* The CPU pushes an error code for some traps
         * (Intel SDM 3A, "Exception and Interrupt Reference"). */
        .if     vector == 8 || (vector >= 10 && vector <= 14) || vector == 17
        describe_trap 16
        nop
        .else
        describe_trap 12
        push    $0
        .endif
        .cfi_def_cfa_offset 16
        push    $vector
        .cfi_def_cfa_offset 20
        jmp     trap_entry
        .cfi_endproc
        .section .rodata
        .long   1b
        .set    vector, vector + 1
        .endr

        .text
        .type   trap_vectors, @function
        .size   trap_vectors, . - trap_vectors

        .type   trap_entry, @function
trap_entry:
        .cfi_startproc simple
        .cfi_signal_frame
        describe_trap 20
        pusha
        .cfi_def_cfa_offset 52
        describe_pusha -20
        rdtsc
        mov     %eax, %ss:clock_entry_stamp    /* ds is still the program's */
        push    %ds
        .cfi_def_cfa_offset 56
        push    %es
        .cfi_def_cfa_offset 60
        mov     $USER_DATA, %ecx            /* it serves the kernel as well as any */
        load_from_cx %ds
        load_from_cx %es
        cld
        push    %esp
        .cfi_def_cfa_offset 64
        call    trap
        add     $4, %esp
        .cfi_def_cfa_offset 60

leave_trap:
        pop     %ecx
        .cfi_def_cfa_offset 56
        load_from_cx %es
        pop     %ecx
        .cfi_def_cfa_offset 52
        load_from_cx %ds
        test    %eax, %eax
        jz      1f
        mov     %eax, %ecx
        rdtsc
        add     %ecx, %eax
        mov     %eax, %ss:clock_alarm_stamp
        mov     %ecx, %ss:ALARM_COUNT
1:      rdtsc
        mov     %eax, %ss:clock_exit_stamp
        popa
        .cfi_def_cfa_offset 20
        add     $8, %esp
        .cfi_def_cfa_offset 12
        iret
        .cfi_endproc
        .size   trap_entry, . - trap_entry

        .globl  trap_return
trap_return:
        mov     8(%esp), %eax
        mov     4(%esp), %esp
        jmp     leave_trap

/* void switch_stacks(void **save, void *resume): returns when someone resumes the saved stack. */
        .globl  switch_stacks
switch_stacks:
        mov     4(%esp), %eax
        mov     8(%esp), %edx
        pusha
        mov     %esp, (%eax)
        mov     %edx, %esp
        popa
        ret

/* bool user_copy(void *to, const void *from, size_t size). It faults as a program would. If the
 * fault cannot be served, the handler resumes it at user_copy_failed. */
        .globl  user_copy, user_copy_failed
        .type   user_copy, @function
user_copy:
        .cfi_startproc
        push    %ebp
        .cfi_def_cfa_offset 8
        .cfi_offset %ebp, -8
        mov     %esp, %ebp
        .cfi_def_cfa_register %ebp
        push    %esi
        push    %edi
        .cfi_offset %esi, -12
        .cfi_offset %edi, -16
        mov     8(%ebp), %edi
        mov     12(%ebp), %esi
        mov     16(%ebp), %ecx
        shr     $2, %ecx
        rep movsl
        mov     16(%ebp), %ecx
        and     $3, %ecx
        rep movsb
        mov     $1, %eax
        jmp     1f
user_copy_failed:
        xor     %eax, %eax
1:      pop     %edi
        pop     %esi
        pop     %ebp
        .cfi_def_cfa %esp, 4
        ret
        .cfi_endproc
        .size   user_copy, . - user_copy
