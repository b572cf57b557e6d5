/* Calls runtime_main(a0, a1, sp, tp) with the values that the guest was entered with. */
    .section .text.start, "ax"
    .globl _start
    .type _start, @function
_start:
    /* Without HSM every hart arrives here. The first runs the guest. */
    lla t0, started
    li t1, 1
    amoswap.w t1, t1, (t0)
    bnez t1, .Lpark

    lla t0, bss_start
    lla t1, bss_end
1:  sd zero, (t0)
    addi t0, t0, 8
    bltu t0, t1, 1b

    mv a2, sp
    mv a3, tp
    lla sp, stack_top
    tail runtime_main

.Lpark:
    wfi
    j .Lpark
    .size _start, . - _start

    .data
    .balign 4
started:
    .word 0

    .section .noinit, "aw", @nobits
    .balign 16
    .zero 0x10000
stack_top:
