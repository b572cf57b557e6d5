/* The IPI extension, on one hart. sbi-hsm sends an interrupt between two. */
#include "trap.h"

#define ALL_HARTS (-1)
#define NO_SUCH_HART 4096

static volatile int received;

static bool on_trap(struct trapframe *frame, uint64_t cause) {
    (void)frame;
    clear_csr(sip, BIT(IRQ_S_SOFTWARE));
    received++;
    return cause == (CAUSE_INTERRUPT | IRQ_S_SOFTWARE);
}

static long send_ipi(long mask, long base) { return sbi_call(SBI_IPI, 0, mask, base, 0, 0).error; }

static bool delivers_one(long mask, long base) {
    received = 0;
    long error = send_ipi(mask, base);
    uint64_t deadline = read_csr(time) + TIMEBASE_HZ;
    while (received == 0 && read_csr(time) < deadline)
        ;
    return error == SBI_SUCCESS && received == 1;
}

void guest_main(void) {
    trap_init(on_trap);
    enable_interrupt(IRQ_S_SOFTWARE);
    check("a hart is named by a mask", delivers_one(BIT(boot.hart_id), 0));
    check("a hart is named by a base", delivers_one(1, boot.hart_id));
    check("a base of -1 names every hart", delivers_one(0, ALL_HARTS));
    check_equal("an unknown hart is refused", send_ipi(1, NO_SUCH_HART), SBI_ERR_INVALID_PARAM);
}
