#include "trap.h"

void trap_entry(void);

static trap_handler *guest_handler;

static bool catching;
static struct trap caught;
static void *catch_point[5]; /* the size that __builtin_setjmp asks for */

void trap_init(trap_handler *handler) {
    guest_handler = handler;
    write_csr(sscratch, 0);
    write_csr(stvec, trap_entry);
}

void trap_dispatch(struct trapframe *frame) {
    uint64_t cause = read_csr(scause), value = read_csr(stval);
    if (guest_handler != NULL && guest_handler(frame, cause)) {
        return;
    }
    if (!catching) {
        panic("unexpected trap: scause 0x%lx, sepc 0x%lx, stval 0x%lx", cause, frame->epc, value);
    }
    caught = (struct trap){cause, value, frame->epc, (frame->status & SSTATUS_SPP) == 0};
    __builtin_longjmp(catch_point, 1);
}

struct trap catch_trap(void (*action)(uintptr_t), uintptr_t argument) {
    caught = (struct trap){.cause = NO_TRAP};
    catching = true;
    if (__builtin_setjmp(catch_point) == 0) {
        action(argument);
    }
    catching = false;
    return caught;
}

void load_from(uintptr_t address) { (void)*(volatile uint64_t *)address; }

void store_to(uintptr_t address) { *(volatile uint64_t *)address = 0; }

void jump_to(uintptr_t address) { ((void (*)(void))address)(); }
