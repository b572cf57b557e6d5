/* Changed code runs without a fence.i, however often the old code ran. */
#include "paging.h"

#define ALIAS 0x1000UL
/* Enough calls for an emulator to compile the old code. */
#define HOT 100000

#define LI_A0(value) (0x00000513 | (value) << 20)
#define SW_A1_AT_A0 0x00b52023
#define J_NEXT 0x0040006f
#define RET 0x00008067

static bool always_returns(volatile uint32_t *code, int expected) {
    bool right = true;
    for (int i = 0; i < HOT; i++) {
        right &= ((int (*)(void))code)() == expected;
    }
    return right;
}

/* Runs code that stores an instruction just ahead of itself. */
static bool patches_itself(volatile uint32_t *code) {
    code[0] = SW_A1_AT_A0;
    code[1] = J_NEXT;
    code[2] = LI_A0(0);
    code[3] = RET;
    int (*patch_and_run)(volatile uint32_t *, uint32_t) = (void *)code;
    bool right = true;
    for (int value = 1; value < 100; value++) {
        right &= patch_and_run(&code[2], LI_A0(value)) == value;
    }
    return right;
}

void guest_main(void) {
    volatile uint32_t *code = new_page();
    pte_t *root = new_address_space();
    map_page(root, ALIAS, (void *)code, PTE_RW | PTE_AD);
    switch_address_space(root);

    code[0] = LI_A0(1);
    code[1] = RET;
    check("new code runs", always_returns(code, 1));
    code[0] = LI_A0(2);
    check("an overwritten instruction runs", always_returns(code, 2));
    ((volatile uint8_t *)code)[2] = LI_A0(3) >> 16;
    check("one changed byte counts", always_returns(code, 3));
    *(volatile uint32_t *)ALIAS = LI_A0(4);
    check("a store through another mapping counts", always_returns(code, 4));
    __atomic_exchange_n(code, LI_A0(5), __ATOMIC_SEQ_CST);
    check("an atomic store counts", always_returns(code, 5));
    check("code can patch itself", patches_itself(new_page()));
}
