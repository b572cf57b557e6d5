/* Edits page tables and code. With CAREFUL it follows the specification; without, it omits every
 * fence and sets reserved bits. It runs the same here either way. */
#include "paging.h"

#define DATA 0x40000000UL
#define RET 0x00008067

#ifdef CAREFUL
#define FENCE(instruction) asm volatile(instruction ::: "memory")
#else
#define FENCE(instruction) asm volatile("" ::: "memory")
#endif

static long load(void) { return *(volatile long *)DATA; }

void guest_main(void) {
    pte_t *root = new_address_space(), *other = new_address_space();
    long *first = new_page(), *second = new_page();
    *first = 1;
    *second = 2;
    pte_t *entry = map_page(root, DATA, first, PTE_RW);
    map_page(other, DATA, first, PTE_RW);
    switch_address_space(root);

    for (int round = 0; round < 3; round++) {
        check_equal("a page is mapped", load(), 1 + round % 2);
        *entry = make_pte(round % 2 ? first : second, PTE_RW); /* LINT: remap */
        FENCE("sfence.vma");
    }
    check_equal("it has moved", load(), 2);

    *entry &= ~PTE_A; /* LINT: accessed */
    FENCE("sfence.vma");
    load();
    check("A is set again", *entry & PTE_A);

    write_csr(satp, make_satp(other)); /* LINT: switch */
    FENCE("sfence.vma");
    check_equal("the other address space has its own page", load(), 1);

    volatile uint32_t *code = new_page();
    *code = RET; /* LINT: code */
    FENCE("fence.i");
    ((void (*)(void))code)();

#ifndef CAREFUL
    write_csr(satp, (long)(int)0x80080200); /* LINT: mode */
    *find_pte(other, DATA, 1) |= PTE_U;     /* LINT: reserved */
    load();
#endif
}
