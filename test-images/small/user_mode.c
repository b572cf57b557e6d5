/* Runs user programs: system calls, protection in both directions, and preemption. */
#include "user_mode.h"

#include "paging.h"
#include "trap.h"

static uintptr_t program_entry;
static long exit_status;

static void sys_write(const char *text, size_t length) {
    set_csr(sstatus, SSTATUS_SUM);
    for (size_t i = 0; i < length; i++) {
        cputchar(text[i]);
    }
    clear_csr(sstatus, SSTATUS_SUM);
}

/* SYS_EXIT is left unhandled, which ends the program and returns from run(). */
static bool on_trap(struct trapframe *frame, uint64_t cause) {
    if (cause != CAUSE_USER_ECALL) {
        return false;
    }
    if (frame->x[REG_A7] == SYS_EXIT) {
        exit_status = frame->x[REG_A0];
        return false;
    }
    assert(frame->x[REG_A7] == SYS_WRITE);
    sys_write((const char *)frame->x[REG_A0], frame->x[REG_A1]);
    frame->epc += 4;
    return true;
}

static void start_program(uintptr_t argument) {
    enter_user(program_entry, USER_STACK_TOP, argument);
}

/* Returns the cause of the trap that ended the program. */
static uint64_t run(void (*program)(uintptr_t), uintptr_t argument) {
    program_entry = USER_ADDRESS(program);
    struct trap trap = catch_trap(start_program, argument);
    assert(trap.from_user);
    return trap.cause;
}

void guest_main(void) {
    pte_t *root = new_address_space();
    map_user_program(root);
    trap_init(on_trap);
    switch_address_space(root);

    check_equal("a program ends in a system call", run(user_greet, 100), CAUSE_USER_ECALL);
    check_equal("its exit status arrives", exit_status, 5050);
    check_equal("it cannot read the kernel", run(user_load, (uintptr_t)&exit_status),
                CAUSE_LOAD_PAGE_FAULT);
    check_equal("it cannot read sstatus", run(user_read_sstatus, 0), CAUSE_ILLEGAL_INSTRUCTION);
    check_equal("the kernel cannot read it without SUM", catch_trap(load_from, USER_TEXT).cause,
                CAUSE_LOAD_PAGE_FAULT);
    check_equal("the kernel cannot run it", catch_trap(jump_to, USER_TEXT).cause,
                CAUSE_FETCH_PAGE_FAULT);

    /* sstatus.SIE stays clear: it does not mask interrupts in user mode. */
    sbi_set_timer(read_csr(time) + TICK);
    set_csr(sie, BIT(IRQ_S_TIMER));
    check_equal("the timer preempts it", run(user_spin, 0), CAUSE_INTERRUPT | IRQ_S_TIMER);
}
