/* legacy_calls.c describes call_with_registers. sscratch holds the array meanwhile. */
.macro each_register operation, base, numbers:vararg
    .irp n, \numbers
    \operation x\n, \n * 8(\base)
    .endr
.endm

#define CALLERS_OWN 1,2,3,4,8,9,18,19,20,21,22,23,24,25,26,27
#define ALL_BUT_A0 1,2,3,4,5,6,7,8,9,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31

    .text
    .globl call_with_registers
call_with_registers:
    lla t0, saved
    each_register sd, t0, CALLERS_OWN
    csrw sscratch, a0
    each_register ld, a0, ALL_BUT_A0, 10
    ecall
    csrr a0, sscratch
    each_register sd, a0, ALL_BUT_A0
    lla t0, saved
    each_register ld, t0, CALLERS_OWN
    ret

    .bss
    .balign 8
saved:
    .zero 32 * 8
