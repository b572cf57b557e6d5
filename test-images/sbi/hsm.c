/* Hart state management. Given a second hart, starts it, interrupts it and lets it stop, twice. */
#include "pending.h"

enum { HART_START, HART_STOP, HART_GET_STATUS, HART_SUSPEND };
enum { STARTED, STOPPED };
enum { RETENTIVE_SUSPEND = 0 };

#define NO_SUCH_HART 4096

void second_hart_entry(void);

/* What the second hart found when it started. */
static volatile struct {
    uint64_t hart_id, opaque, satp;
} second;

static struct sbi_result hsm(long function, long arg0, long arg1, long arg2) {
    return sbi_call(SBI_HSM, function, arg0, arg1, arg2, 0);
}

static struct sbi_result status_of(long hart) { return hsm(HART_GET_STATUS, hart, 0, 0); }

static long start(long hart, long opaque) {
    return hsm(HART_START, hart, (long)second_hart_entry, opaque).error;
}

void second_hart_main(uint64_t hart_id, uint64_t opaque) {
    second.hart_id = hart_id;
    second.satp = read_csr(satp);
    clear_csr(sip, BIT(IRQ_S_SOFTWARE));
    __sync_synchronize();
    second.opaque = opaque;

    wait_until_pending(IRQ_S_SOFTWARE);
    panic("hart_stop returned %ld", hsm(HART_STOP, 0, 0, 0).error);
}

static void run_second_hart(uint64_t hart, uint64_t opaque) {
    assert(start(hart, opaque) == SBI_SUCCESS);
    while (second.opaque != opaque)
        ;
    __sync_synchronize();
    check("the second hart starts", second.hart_id == hart && second.satp == 0);
    check_equal("its status is STARTED", status_of(hart).value, STARTED);

    check_equal("it is sent an IPI", sbi_call(SBI_IPI, 0, 1, hart, 0, 0).error, SBI_SUCCESS);
    while (status_of(hart).value != STOPPED)
        ;
    cprintf("ok: it stops\n");
}

static void check_suspend(void) {
    uint64_t deadline = read_csr(time) + TICK;
    sbi_set_timer(deadline);
    set_csr(sie, BIT(IRQ_S_TIMER));
    long error = hsm(HART_SUSPEND, RETENTIVE_SUSPEND, 0, 0).error;
    check("suspend lasts until an interrupt", error == SBI_SUCCESS && read_csr(time) >= deadline);
    clear_csr(sie, BIT(IRQ_S_TIMER));
    sbi_set_timer(UINT64_MAX);
}

void guest_main(void) {
    struct sbi_result own = status_of(boot.hart_id);
    check("this hart is STARTED", own.error == SBI_SUCCESS && own.value == STARTED);
    check_equal("starting it is refused", start(boot.hart_id, 0), SBI_ERR_ALREADY_AVAILABLE);
    check_equal("an unknown hart is refused", status_of(NO_SUCH_HART).error, SBI_ERR_INVALID_PARAM);
    check_suspend();

    uint64_t other = boot.hart_id == 0 ? 1 : 0;
    if (status_of(other).error != SBI_SUCCESS) {
        cprintf("there is no second hart\n");
        return;
    }
    run_second_hart(other, 0x1111);
    run_second_hart(other, 0x2222);
}
