/*
 * Crosses between the kernel's address space and a process's. It is mapped at TRAMPOLINE in both,
 * so it can keep running while satp changes. The offsets are those of struct context.
 */
#include "syscalls.h"

#define CONTEXT_KERNEL_SATP (32 * 8)
#define CONTEXT_KERNEL_SP (33 * 8)
#define CONTEXT_KERNEL_RA (34 * 8)
#define CONTEXT_A0 (10 * 8)

.macro all_but_a0 operation
    .irp n, 1,2,3,4,5,6,7,8,9,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
    \operation x\n, \n * 8(a0)
    .endr
.endm

.macro callee_saved operation
    .irp n, 0,1,2,3,4,5,6,7,8,9,10,11
    \operation s\n, \n * 8(sp)
    .endr
.endm
#define CALLEE_SAVED_SIZE (12 * 8)

.macro switch_to satp_value
    sfence.vma
    csrw satp, \satp_value
    sfence.vma
.endm

    .section .text.trampoline, "ax"
    .balign PGSIZE
    .globl trampoline, trampoline_run, trampoline_trap
trampoline:

/* trampoline_run(user_satp) runs the process from sepc, and returns at its next trap. */
trampoline_run:
    addi sp, sp, -CALLEE_SAVED_SIZE
    callee_saved sd
    csrr t0, satp
    switch_to a0
    li a0, USER_CONTEXT
    sd t0, CONTEXT_KERNEL_SATP(a0)
    sd sp, CONTEXT_KERNEL_SP(a0)
    sd ra, CONTEXT_KERNEL_RA(a0)
    all_but_a0 ld
    ld a0, CONTEXT_A0(a0)
    sret

    .balign 4
trampoline_trap:
    csrw sscratch, a0
    li a0, USER_CONTEXT
    all_but_a0 sd
    csrr t0, sscratch
    sd t0, CONTEXT_A0(a0)
    ld t0, CONTEXT_KERNEL_SATP(a0)
    ld sp, CONTEXT_KERNEL_SP(a0)
    ld ra, CONTEXT_KERNEL_RA(a0)
    switch_to t0
    callee_saved ld
    addi sp, sp, CALLEE_SAVED_SIZE
    ret
