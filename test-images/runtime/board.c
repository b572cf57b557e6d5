/* The machine as an S-mode guest sees it, through the firmware. */
#include "runtime.h"

enum { SRST_SYSTEM_RESET = 0, RESET_SHUTDOWN = 0, REASON_SYSTEM_FAILURE = 1 };

void power_off(bool failed) {
    if (failed) {
        sbi_call(SBI_SRST, SRST_SYSTEM_RESET, RESET_SHUTDOWN, REASON_SYSTEM_FAILURE, 0, 0);
    }
    sbi_legacy_call(SBI_LEGACY_SHUTDOWN, 0);
    while (true)
        ;
}
