/* The registers that a kernel starts with, and the traps that reach its handler. */
#include "paging.h"
#include "trap.h"

#define NO_DEVICE 0x40000000000
#define ECALL 0x00000073

static void run_ebreak(uintptr_t unused) {
    (void)unused;
    asm volatile("ebreak");
}

static void run_mret(uintptr_t unused) {
    (void)unused;
    asm volatile("mret");
}

static void run_in_user_mode(uintptr_t pc) { enter_user(pc, 0, 0); }

static void check_registers(void) {
    check_equal("sstatus", read_csr(sstatus), 0x8000000000006000);
    check_equal("stvec", read_csr(stvec), 0x80200000);
    check_equal("sie", read_csr(sie), 0);
    check_equal("scounteren allows cycle, time and instret", read_csr(scounteren) & 7, 7);
    check_equal("pc", (uintptr_t)_start, 0x80200000);
    check_equal("a0", boot.hart_id, 0);
    check_equal("a1", boot.dtb, 0x82200000);
    check_equal("sp", boot.sp, 0x8001bd80);
    check_equal("tp", boot.tp, 0x8001be00);
}

static void check_arrives(const char *what, void (*action)(uintptr_t), uintptr_t argument,
                          uint64_t cause) {
    check_equal(what, catch_trap(action, argument).cause, cause);
}

void guest_main(void) {
    check_registers();

    trap_init(NULL);
    static const uint32_t user_code[] = {ECALL};
    check_arrives("a breakpoint arrives", run_ebreak, 0, CAUSE_BREAKPOINT);
    check_arrives("a user's ecall arrives", run_in_user_mode, (uintptr_t)user_code,
                  CAUSE_USER_ECALL);
    check_arrives("a load access fault arrives", load_from, NO_DEVICE, CAUSE_LOAD_ACCESS);
    check_arrives("a store access fault arrives", store_to, NO_DEVICE, CAUSE_STORE_ACCESS);
    check_arrives("mret is illegal", run_mret, 0, CAUSE_ILLEGAL_INSTRUCTION);
    switch_address_space(new_address_space());
    check_arrives("a page fault arrives", load_from, 0, CAUSE_LOAD_PAGE_FAULT);
}
