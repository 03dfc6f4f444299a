/* Stops with a message if the CPU is older than a Pentium III. Such a CPU would reset at the first
 * instruction that it lacks, and say nothing. This runs before paging is on, and before any C. */
#include "boot/physical.h"

#define FLAG_HAS_CPUID  0x200000    /* a program can change it only if there is a cpuid */

/* The FPU, 4 MiB pages, rdtsc, cmov, fxsave and SSE (Intel SDM, "CPUID", leaf 1). */
#define FEATURES        (1 << 0 | 1 << 3 | 1 << 4 | 1 << 15 | 1 << 24 | 1 << 25)

/* As in drivers/vga.c, drivers/serial.c and drivers/console.c. */
#define SCREEN          0xb8000
#define SCREEN_CELLS    (25 * 80)
#define BLANK_CELL      0x0720
#define SERIAL_DATA     0x3f8
#define SERIAL_LINE     0x3fb
#define SERIAL_STATUS   0x3fd
#define LINE_8N1        0x03
#define STATUS_CAN_SEND 0x20
#define QEMU_EXIT_PORT  0xf4

        .text
        .globl  cpu_check
cpu_check:
        pusha
        pushf
        mov     (%esp), %ecx
        xorl    $FLAG_HAS_CPUID, (%esp)
        popf
        pushf
        pop     %eax
        cmp     %eax, %ecx
        je      too_old

        mov     $1, %eax
        cpuid
        not     %edx
        test    $FEATURES, %edx
        jnz     too_old
        popa
        ret

too_old:
        mov     $SCREEN, %edi
        mov     $SCREEN_CELLS, %ecx
        mov     $BLANK_CELL, %ax
        rep stosw
        mov     $SERIAL_LINE, %dx
        mov     $LINE_8N1, %al
        out     %al, %dx

        mov     $PHYSICAL(message), %esi
        mov     $SCREEN, %edi
next_character:
        mov     $SERIAL_STATUS, %dx
        in      %dx, %al
        test    $STATUS_CAN_SEND, %al
        jz      next_character
        lodsb
        test    %al, %al
        jz      stop
        mov     $SERIAL_DATA, %dx
        out     %al, %dx
        cmp     $' ', %al                   /* the end of the line is not for the screen */
        jb      next_character
        stosw
        jmp     next_character

stop:
        out     %al, $QEMU_EXIT_PORT
1:      hlt
        jmp     1b

        .section .rodata
message:
        .asciz  "panic: this CPU is too old: Faultline needs a Pentium III or later\r\n"
