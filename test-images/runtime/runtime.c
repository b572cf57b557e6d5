#include "runtime.h"

struct boot_registers boot;

static bool any_check_failed;

void check(const char *claim, bool holds) {
    cprintf("%s: %s\n", holds ? "ok" : "FAILED", claim);
    any_check_failed |= !holds;
}

void check_equal(const char *claim, uint64_t actual, uint64_t expected) {
    check(claim, actual == expected);
    if (actual != expected) {
        cprintf("    expected 0x%lx, found 0x%lx\n", expected, actual);
    }
}

void runtime_main(uintptr_t hart_id, uintptr_t dtb, uintptr_t sp, uintptr_t tp) {
    boot = (struct boot_registers){hart_id, dtb, sp, tp};
    guest_main();
    cprintf(any_check_failed ? "failed\n" : "passed\n");
    power_off(any_check_failed);
}
