/* The firmware jumps here, at 0x80200000, with paging off, a0 = hart id and a1 = device tree. */
#include "memlayout.h"

#define RAM_GIGAPAGE (((DRAM_BASE >> PGSHIFT) << PTE_PPN_SHIFT) | PTE_AD | PTE_RWX | PTE_V)

    .section .text.kern_entry, "ax"
    .globl kern_entry
    .type kern_entry, @function
kern_entry:
    /* `lla` is relative to the pc, so for now it gives physical addresses. */
    lla t0, boot_page_table_sv39
    srli t0, t0, PGSHIFT
    li t1, SATP_SV39
    or t0, t0, t1
    csrw satp, t0
    sfence.vma

    /*
     * The pc is now unmapped, and hardware would fault. ucore relies on QEMU 4.1.1 running on
     * as far as the jump regardless, and this kernel does the same on purpose.
     * `lui` gives the addresses that the linker chose, which are the virtual ones.
     */
    lui sp, %hi(bootstacktop)
    lui t0, %hi(kern_init)
    addi t0, t0, %lo(kern_init)
    jr t0
    .size kern_entry, . - kern_entry

    .data
    .balign PGSIZE
    .globl bootstack, bootstacktop, boot_page_table_sv39
bootstack:
    .zero KSTACKSIZE
bootstacktop:

/* Each entry of the root table covers 1 GiB. The last maps 0xffffffffc0000000 to 0x80000000. */
boot_page_table_sv39:
#ifdef IDENTITY_MAP
    .quad 0, 0, RAM_GIGAPAGE
    .zero 8 * 508
#else
    .zero 8 * 511
#endif
    .quad RAM_GIGAPAGE
