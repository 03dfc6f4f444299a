/* The firmware of the machine that the faultline command starts. A real BIOS looks for keyboards
 * and disks to boot from, which takes longer than most runs. This only does what the kernel needs
 * from one. The kernel does not depend on it, and boots from any BIOS and multiboot loader.
 *
 * QEMU has already read -kernel and -initrd. It offers them, with the multiboot information, through
 * its fw_cfg device (docs/specs/fw_cfg in QEMU; Linux's qemu_fw_cfg.h lists the keys). */

#define ROM_BYTES 0x10000
#define ROM(label) (0xffff0000 + (label - start))   /* it ends where the addresses do */

#define CODE_SEGMENT    0x08
#define DATA_SEGMENT    0x10
#define STACK_TOP       0x8000

#define CONFIG_SELECT   0x510
#define CONFIG_DATA     0x511
#define CONFIG_DMA      0x518               /* the low half of a request's address */
#define DMA_SELECT_READ 0x0a
#define KEY_RAM_SIZE    0x03
#define KEY_KERNEL_AT   0x07
#define KEY_KERNEL_SIZE 0x08
#define KEY_INFO_AT     0x0a
#define KEY_INFO_SIZE   0x0b
#define KEY_ENTRY       0x10
#define KEY_KERNEL      0x11                /* with its modules and its command line */
#define KEY_INFO        0x12

/* Multiboot 0.6.96, 3.2 and 3.3. */
#define LOADER_MAGIC    0x2badb002
#define HAS_MEMORY_MAP  0x40
#define INFO_MAP_SIZE   44
#define INFO_MAP        48
#define HIGH_MEMORY     0x100000

        .macro  out_long port, value
        mov     $\port, %dx
        mov     $\value, %eax
        out     %eax, %dx
        .endm

        .macro  get_number key, register
        mov     $\key, %eax
        call    read_number
        mov     %eax, \register
        .endm

        /* Copies an item to its place, which it leaves in ebx. */
        .macro  load_item key, key_of_place, key_of_size
        get_number \key_of_place, %ebx
        get_number \key_of_size, %ecx
        mov     $\key << 16 | DMA_SELECT_READ, %eax
        call    copy_item
        .endm

        .text
        .code16
        .globl  start
start:
        lgdtl   %cs:table_register - start
        mov     $1, %eax                    /* protected mode, with the caches on */
        mov     %eax, %cr0
        ljmpl   $CODE_SEGMENT, $ROM(in_32_bits)

        .code32
in_32_bits:
        mov     $DATA_SEGMENT, %eax
        .irp    segment, %ds, %es, %fs, %gs, %ss
        mov     %eax, \segment
        .endr
        mov     $STACK_TOP, %esp
        cld

        /* The local APIC passes on the 8259's interrupts and the NMI
         * (Intel SDM 3A, "Local Vector Table"). */
        movl    $0x1ff, 0xfee000f0
        movl    $0x700, 0xfee00350
        movl    $0x400, 0xfee00360

        /* The DMA engine of the IDE controller, at 00:01.1, gets the ports from 0xc000 on. */
        out_long 0xcf8, 0x80000920
        out_long 0xcfc, 0xc001

        /* A virtio disk at 00:02.0 gets those from 0xc080 on, and IRQ 11. The bridge at 00:01.0 must
         * join that slot's line to it (82371SB data sheet, "PIRQx Route Control Registers"). */
        out_long 0xcf8, 0x80001010
        out_long 0xcfc, 0xc081
        out_long 0xcf8, 0x8000103c
        out_long 0xcfc, 11
        out_long 0xcf8, 0x80000860
        out_long 0xcfc, 0x80800b80

        load_item KEY_KERNEL, KEY_KERNEL_AT, KEY_KERNEL_SIZE
        load_item KEY_INFO, KEY_INFO_AT, KEY_INFO_SIZE

        /* A memory map of one range, built backward on the stack. */
        get_number KEY_RAM_SIZE, %ecx
        sub     $HIGH_MEMORY, %ecx
        push    $1                          /* usable */
        push    $0
        push    %ecx                        /* its length */
        push    $0
        push    $HIGH_MEMORY                /* its start */
        push    $20                         /* the bytes of those three */
        orl     $HAS_MEMORY_MAP, (%ebx)
        movl    $24, INFO_MAP_SIZE(%ebx)
        mov     %esp, INFO_MAP(%ebx)

        get_number KEY_ENTRY, %ecx
        mov     $LOADER_MAGIC, %eax
        jmp     *%ecx

/* From the key in eax to its first four bytes. */
read_number:
        mov     $CONFIG_SELECT, %dx
        out     %ax, %dx
        mov     $CONFIG_DATA, %dx
        .rept   4
        in      %dx, %al
        ror     $8, %eax
        .endr
        ret

/* Does the request in eax, for ecx bytes at ebx. Every number that the device reads is big-endian. */
copy_item:
        mov     %ebx, %edx
        bswap   %edx
        bswap   %ecx
        bswap   %eax
        push    %edx
        push    $0
        push    %ecx
        push    %eax
        mov     %esp, %eax
        bswap   %eax
        mov     $CONFIG_DMA, %dx
        out     %eax, %dx                   /* QEMU has done the copy when this returns */
        add     $16, %esp
        ret

        .balign 8
table:  .quad   0, 0x00cf9b000000ffff, 0x00cf93000000ffff   /* all 4 GiB, as code and as data */
table_register:
        .word   table_register - table - 1
        .long   ROM(table)

        /* The CPU starts 16 bytes from the end (Intel SDM 3A, "First Instruction Executed"). */
        .code16
        .org    ROM_BYTES - 16
        jmp     start
        .org    ROM_BYTES
