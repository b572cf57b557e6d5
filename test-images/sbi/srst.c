/* The SRST extension: bad requests return, and a shutdown does not. */
#include "runtime.h"

enum { SHUTDOWN = 0, RESERVED_TYPE = 3, NO_REASON = 0, RESERVED_REASON = 2 };

static long system_reset(long type, long reason) {
    return sbi_call(SBI_SRST, 0, type, reason, 0, 0).error;
}

void guest_main(void) {
    assert(system_reset(RESERVED_TYPE, NO_REASON) == SBI_ERR_INVALID_PARAM);
    cprintf("ok: a reserved type is refused\n");
    assert(system_reset(SHUTDOWN, RESERVED_REASON) == SBI_ERR_INVALID_PARAM);
    cprintf("ok: a reserved reason is refused\n");
    cprintf("passed\n");
    panic("shutdown returned %ld", system_reset(SHUTDOWN, NO_REASON));
}
