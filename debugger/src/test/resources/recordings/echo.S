/* Echoes keys through the legacy SBI calls, and powers off at a full stop. echo.img is this, built
   for rv64g, and is never rebuilt: the recordings beside it hold its hash. */
1:  li a7, 2
    ecall
    bltz a0, 1b
    mv s0, a0
    li a7, 1
    ecall
    li t0, '.'
    bne s0, t0, 1b
    li a7, 8
    ecall
