/* From the boot loader to C: turns paging on and jumps to the higher half.
 * The loader leaves its magic number in eax and its information in ebx (Multiboot 0.6.96, 3.2). */
#include "boot/physical.h"

#define MULTIBOOT_MAGIC 0x1badb002
#define MULTIBOOT_FLAGS 0x3         /* align modules to pages, and give us a memory map */

#define LARGE_PAGE      0x400000
#define LARGE_ENTRY     0x83        /* present, writable, 4 MiB (Intel SDM 3A, "32-Bit Paging") */
#define KERNEL_ENTRY    (KERNEL_BASE / LARGE_PAGE)
#define CR4_LARGE_PAGES 0x10
#define CR0_PAGING      0x80010000  /* and read-only pages bind the kernel too */

        .section .multiboot, "a"
        .globl  multiboot_header
multiboot_header:
        .long   MULTIBOOT_MAGIC, MULTIBOOT_FLAGS, -(MULTIBOOT_MAGIC + MULTIBOOT_FLAGS)

        .text
        .globl  boot
boot:
        cld
        mov     $PHYSICAL(boot_stack_top), %esp
        call    cpu_check

        mov     $PHYSICAL(kernel_directory), %ecx
        mov     %ecx, %cr3
        mov     %cr4, %ecx
        or      $CR4_LARGE_PAGES, %ecx
        mov     %ecx, %cr4
        mov     %cr0, %ecx
        or      $CR0_PAGING, %ecx
        mov     %ecx, %cr0
        mov     $higher_half, %ecx
        jmp     *%ecx

higher_half:
        movl    $0, kernel_directory        /* the low mapping has done its job */
        mov     %cr3, %ecx
        mov     %ecx, %cr3
        mov     $boot_stack_top, %esp
        xor     %ebp, %ebp                  /* backtraces end here */
        push    %ebx
        push    %eax
        call    kernel_main

/* The kernel's part of every address space. */
        .data
        .balign 4096
        .globl  kernel_directory
kernel_directory:
        .long   LARGE_ENTRY                 /* where we run until the jump */
        .fill   KERNEL_ENTRY - 1, 4, 0
        .set    address, 0
        .rept   1024 - KERNEL_ENTRY - 5     /* physical memory, up to DEVICE_BASE */
        .long   address | LARGE_ENTRY
        .set    address, address + LARGE_PAGE
        .endr
        .long   0xfec00000 | LARGE_ENTRY | 0x18     /* the APICs, uncached */
        .fill   4, 4, 0

        .bss
        .balign 16
        .skip   16384
boot_stack_top:
