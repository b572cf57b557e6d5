/* A system call follows a user's pointer, though the kernel runs on a page table of its own. */
#include "paging.h"
#include "trap.h"

#define ECALL 0x00000073

static pte_t *kernel_root;

static bool on_trap(struct trapframe *frame, uint64_t cause) {
    if (frame->status & SSTATUS_SPP) {
        return false;
    }
    switch_address_space(kernel_root);
    return *(volatile uint32_t *)frame->epc == cause; /* BUG */
}

void guest_main(void) {
    uint32_t *program = new_page();
    *program = ECALL;
    kernel_root = new_address_space();
    pte_t *user_root = new_address_space();
    map_page(user_root, USER_TEXT, program, PTE_R | PTE_X | PTE_U);
    trap_init(on_trap);
    switch_address_space(user_root);
    enter_user(USER_TEXT, USER_STACK_TOP, 0);
}
