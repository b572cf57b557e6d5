/* The TIME extension. */
#include "pending.h"

static long set_timer(uint64_t time) { return sbi_call(SBI_TIME, 0, time, 0, 0, 0).error; }

void guest_main(void) {
    uint64_t deadline = read_csr(time) + TICK;
    check_equal("set_timer succeeds", set_timer(deadline), SBI_SUCCESS);
    wait_until_pending(IRQ_S_TIMER);
    check("the interrupt comes at the deadline", read_csr(time) >= deadline);

    set_timer(UINT64_MAX);
    check("a later deadline clears it", !is_pending(IRQ_S_TIMER));

    set_timer(0);
    wait_until_pending(IRQ_S_TIMER);
    check("a past deadline raises it", is_pending(IRQ_S_TIMER));
}
