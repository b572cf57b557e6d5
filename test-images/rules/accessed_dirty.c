/* The page walker sets A and D in a leaf, and tolerates A, D and U above it. */
#include "paging.h"
#include "trap.h"

#define WINDOW 0x1000UL
#define RET 0x00008067

static pte_t *root;

/* Maps a fresh page, accesses it, and returns which of A and D are then set. */
static uint64_t bits_after(void (*access)(uintptr_t)) {
    uint32_t *page = new_page();
    page[0] = RET;
    pte_t *leaf = map_page(root, WINDOW, page, PTE_RWX);
    flush_tlb();
    access(WINDOW);
    return *leaf & PTE_AD;
}

static void load_then_store(uintptr_t address) {
    load_from(address);
    store_to(address);
}

void guest_main(void) {
    root = new_address_space();
    trap_init(NULL);
    switch_address_space(root);
    check_equal("a load sets A", bits_after(load_from), PTE_A);
    check_equal("a fetch sets A", bits_after(jump_to), PTE_A);
    check_equal("a store sets A and D", bits_after(store_to), PTE_AD);
    check_equal("a store after a load sets D", bits_after(load_then_store), PTE_AD);

    pte_t *middle = find_pte(root, WINDOW, 1), *top = find_pte(root, WINDOW, 2);
    check_equal("entries above the leaf are left alone", (*middle | *top) & PTE_AD, 0);
    *middle |= PTE_AD | PTE_U;
    *top |= PTE_AD | PTE_U;
    flush_tlb();
    check_equal("A, D and U are tolerated there", catch_trap(load_from, WINDOW).cause, NO_TRAP);
}
