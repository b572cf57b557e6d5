/* Legacy SBI calls change only a0, getchar does not block, and putchar passes UTF-8 through. */
#include "trap.h"

/* Loads x1 to x31 from the array, makes an ecall, and stores all but a0 back. */
void call_with_registers(uint64_t x[32]);

static bool changes_only_a0(long extension, long argument) {
    uint64_t before[32], after[32];
    for (size_t n = 0; n < LENGTH(before); n++) {
        before[n] = 0x0101010101010101 * n;
    }
    before[REG_A0] = argument;
    before[REG_A7] = extension;
    memcpy(after, before, sizeof after);
    call_with_registers(after);
    return memcmp(before, after, sizeof after) == 0;
}

void guest_main(void) {
    cprintf("你好，世界");
    check("putchar changes only a0", changes_only_a0(SBI_LEGACY_PUTCHAR, '\n'));
    check("getchar changes only a0", changes_only_a0(SBI_LEGACY_GETCHAR, 0));
    check("set_timer changes only a0", changes_only_a0(SBI_LEGACY_SET_TIMER, -1));
    check("clear_ipi changes only a0", changes_only_a0(SBI_LEGACY_CLEAR_IPI, 0));
    check_equal("getchar returns -1 with no input", sbi_console_getchar(), -1);
}
