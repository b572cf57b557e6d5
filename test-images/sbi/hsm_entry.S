/* Where the second hart starts, with a0 = its id and a1 = the value given to hart_start. */
    .text
    .balign 4
    .globl second_hart_entry
second_hart_entry:
    lla sp, second_stack_top
    tail second_hart_main

    .bss
    .balign 16
    .zero 4096
second_stack_top:
