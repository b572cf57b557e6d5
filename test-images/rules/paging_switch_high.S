/* paging_switch.c describes switch_high. */
    .text
    .balign 128 /* keeps the function within one page */
    .globl switch_high, after_satp_write
switch_high:
    lla t0, .Lhigh
    add t0, t0, a1
    add a2, a2, a1
    li t1, 0
#ifdef LINUX_STYLE
    csrw stvec, t0
    sfence.vma
#endif
    csrw satp, a0
after_satp_write:
#ifndef LINUX_STYLE
    sfence.vma
#endif
    addi t1, t1, 1
    addi t1, t1, 1
    addi t1, t1, 1
    jr t0

    .balign 4
.Lhigh:
    li t0, 511 * 8
    add t0, t0, a2
    ld t0, (t0)
    sd t0, 2 * 8(a2)
    sfence.vma
    mv a0, t1
    ret
