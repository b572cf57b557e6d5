/* Saves and restores a struct trapframe. sscratch is the kernel's sp in user mode, and else 0. */
#include "riscv.h"

#define FRAME_SP (2 * 8)
#define FRAME_STATUS (32 * 8)
#define FRAME_EPC (33 * 8)
#define FRAME_SIZE (34 * 8)

.macro all_but_sp operation
    .irp n, 1,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
    \operation x\n, \n * 8(sp)
    .endr
.endm

    .text
    .balign 4
    .globl trap_entry
    .type trap_entry, @function
trap_entry:
    csrrw sp, sscratch, sp
    bnez sp, 1f
    csrr sp, sscratch
1:  addi sp, sp, -FRAME_SIZE
    all_but_sp sd
    csrrw t0, sscratch, zero
    sd t0, FRAME_SP(sp)
    csrr t0, sstatus
    sd t0, FRAME_STATUS(sp)
    csrr t0, sepc
    sd t0, FRAME_EPC(sp)

    mv a0, sp
    call trap_dispatch

    ld t0, FRAME_EPC(sp)
    csrw sepc, t0
    ld t0, FRAME_STATUS(sp)
    csrw sstatus, t0
    andi t0, t0, SSTATUS_SPP
    bnez t0, 2f
    addi t0, sp, FRAME_SIZE
    csrw sscratch, t0
2:  all_but_sp ld
    ld sp, FRAME_SP(sp)
    sret
    .size trap_entry, . - trap_entry

    .globl enter_user
    .type enter_user, @function
enter_user:
    li t0, SSTATUS_SPP | SSTATUS_SIE
    csrc sstatus, t0
    csrw sepc, a0
    csrw sscratch, sp
    mv sp, a1
    mv a0, a2
    sret
    .size enter_user, . - enter_user
