/* The five instructions at 0x1000, and what they leave in the registers. */
#include "runtime.h"

#define RESET_VECTOR 0x1000

void guest_main(void) {
    const volatile uint32_t *rom = (uint32_t *)RESET_VECTOR;
    check_equal("auipc t0, 0", rom[0], 0x00000297);
    check_equal("addi a1, t0, 32", rom[1], 0x02028593);
    check_equal("csrr a0, mhartid", rom[2], 0xf1402573);
    check_equal("ld t0, 24(t0)", rom[3], 0x0182b283);
    check_equal("jr t0", rom[4], 0x00028067);
    check_equal("it jumps to 0x80000000", *(volatile uint64_t *)(RESET_VECTOR + 24), 0x80000000);
    check_equal("a0 is the hart's id", boot.hart_id, read_csr(mhartid));
    check_equal("a1 is 0x1020", boot.dtb, RESET_VECTOR + 32);
}
