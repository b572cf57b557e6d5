/* Supervisor traps. */
#pragma once

#include "runtime.h"

enum { REG_SP = 2, REG_A0 = 10, REG_A1 = 11, REG_A2 = 12, REG_A7 = 17 };

/* trap_entry.S relies on this layout. */
struct trapframe {
    uint64_t x[32];
    uint64_t status;
    uint64_t epc;
};

/* Deals with a trap and returns true, or returns false if the trap is not one it knows. */
typedef bool trap_handler(struct trapframe *frame, uint64_t cause);

/* Starts taking traps. The handler may be NULL. A trap that nothing expects is a panic. */
void trap_init(trap_handler *handler);

#define NO_TRAP UINT64_MAX

struct trap {
    uint64_t cause; /* or NO_TRAP */
    uint64_t value;
    uint64_t epc;
    bool from_user;
};

/* Calls action(argument), abandons it at the first trap that is not handled, and says which. */
struct trap catch_trap(void (*action)(uintptr_t), uintptr_t argument);

/* Actions for catch_trap. */
void load_from(uintptr_t address);
void store_to(uintptr_t address);
void jump_to(uintptr_t address);

/* Goes to user mode with a0 = argument. Only a trap comes back. */
void enter_user(uintptr_t pc, uintptr_t sp, uintptr_t argument) __attribute__((noreturn));

static inline void enable_interrupt(int irq) {
    set_csr(sie, BIT(irq));
    set_csr(sstatus, SSTATUS_SIE);
}
