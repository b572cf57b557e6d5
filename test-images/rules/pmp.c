/* PMP allows everything while no entry is configured, and is enforced once one is. */
#include "runtime.h"

#define MSTATUS_MPP (3 << 11)
#define MSTATUS_MPP_SUPERVISOR (1 << 11)

enum { PMP_R = 1, PMP_W = 2, PMP_X = 4, PMP_TOR = 1 << 3, PMP_NAPOT = 3 << 3 };

/* An access that is allowed reaches the ecall after it. */
#define ALLOWED CAUSE_SUPERVISOR_ECALL

static char guarded[PGSIZE] __attribute__((aligned(PGSIZE)));
static uint64_t unguarded;

/* Runs one access to %1 in S-mode, then an ecall. Gives the cause of the trap back to M-mode. */
#define IN_SUPERVISOR_MODE(access, address)                  \
    ({                                                       \
        uint64_t cause;                                      \
        clear_csr(mstatus, MSTATUS_MPP);                     \
        set_csr(mstatus, MSTATUS_MPP_SUPERVISOR);            \
        asm volatile("lla %0, 2f\n csrw mtvec, %0\n"         \
                     "lla %0, 1f\n csrw mepc, %0\n mret\n"   \
                     "1: " access "\n ecall\n"               \
                     ".balign 4\n 2: csrr %0, mcause"        \
                     : "=&r"(cause)                          \
                     : "r"(address)                          \
                     : "memory");                            \
        cause;                                               \
    })

static uint64_t try_load(const void *address) { return IN_SUPERVISOR_MODE("ld %0, (%1)", address); }

static uint64_t try_store(void *address) { return IN_SUPERVISOR_MODE("sd zero, (%1)", address); }

void guest_main(void) {
    check_equal("with no entry, S-mode may load", try_load(guarded), ALLOWED);
    check_equal("with no entry, S-mode may store", try_store(guarded), ALLOWED);

    /* Entry 0 makes one page read-only. Entry 2 allows the rest of the guest, from entry 1 up. */
    write_csr(pmpaddr0, ((uintptr_t)guarded + PGSIZE / 2 - 1) >> 2);
    write_csr(pmpaddr1, (uintptr_t)_start >> 2);
    write_csr(pmpaddr2, (uintptr_t)end >> 2);
    write_csr(pmpcfg0, (PMP_NAPOT | PMP_R) | (PMP_TOR | PMP_R | PMP_W | PMP_X) << 16);
    flush_tlb();

    check_equal("a read-only entry allows loads", try_load(guarded), ALLOWED);
    check_equal("it refuses stores", try_store(guarded), CAUSE_STORE_ACCESS);
    check_equal("a later entry allows other stores", try_store(&unguarded), ALLOWED);
    check_equal("memory that no entry covers is refused", try_load(end), CAUSE_LOAD_ACCESS);
    *(volatile char *)guarded = 1;
    check_equal("M-mode is not bound by an unlocked entry", *(volatile char *)guarded, 1);
}
