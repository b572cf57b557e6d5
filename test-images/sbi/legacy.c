/* The calls of SBI 0.1. Putchar prints every line, and shutdown ends the run. */
#include "pending.h"

/* The legacy calls take the address of a hart mask. */
static long call_on_this_hart(long extension) {
    unsigned long mask = BIT(boot.hart_id);
    return sbi_call(extension, 0, (long)&mask, 0, 0, 0).error;
}

void guest_main(void) {
    check_equal("getchar returns -1 with no input", sbi_console_getchar(), -1);

    uint64_t deadline = read_csr(time) + TICK;
    sbi_set_timer(deadline);
    wait_until_pending(IRQ_S_TIMER);
    check("set_timer interrupts at the deadline", read_csr(time) >= deadline);
    sbi_set_timer(UINT64_MAX);
    check("set_timer clears the interrupt", !is_pending(IRQ_S_TIMER));

    check_equal("send_ipi succeeds", call_on_this_hart(SBI_LEGACY_SEND_IPI), 0);
    wait_until_pending(IRQ_S_SOFTWARE);
    sbi_legacy_call(SBI_LEGACY_CLEAR_IPI, 0);
    check("clear_ipi clears the interrupt", !is_pending(IRQ_S_SOFTWARE));

    check_equal("remote_fence_i succeeds", call_on_this_hart(SBI_LEGACY_REMOTE_FENCE_I), 0);
    check_equal("remote_sfence_vma succeeds", call_on_this_hart(SBI_LEGACY_REMOTE_SFENCE_VMA), 0);
    check_equal("remote_sfence_vma_asid succeeds",
                call_on_this_hart(SBI_LEGACY_REMOTE_SFENCE_VMA_ASID), 0);
}
