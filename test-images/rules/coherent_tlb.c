/* Changes to page tables and to satp take effect at once. There is no sfence.vma after any. */
#include "paging.h"
#include "trap.h"

#define WINDOW 0x1000UL
#define WRITABLE (PTE_RW | PTE_AD)

static void *page_holding(uint64_t marker) {
    volatile uint64_t *page = new_page();
    *page = marker;
    return (void *)page;
}

static uint64_t read_window(void) { return *(volatile uint64_t *)WINDOW; }

void guest_main(void) {
    pte_t *root = new_address_space(), *other_root = new_address_space();
    pte_t *leaf = map_page(root, WINDOW, page_holding(1), WRITABLE);
    map_page(other_root, WINDOW, page_holding(3), WRITABLE);
    trap_init(NULL);
    switch_address_space(root);
    check_equal("the first page shows", read_window(), 1);

    *leaf = make_pte(page_holding(2), WRITABLE);
    check_equal("a changed leaf shows", read_window(), 2);

    write_csr(satp, make_satp(other_root));
    check_equal("another address space shows", read_window(), 3);
    *leaf = make_pte(page_holding(4), WRITABLE);
    write_csr(satp, make_satp(root));
    check_equal("a change made while away shows", read_window(), 4);

    *leaf &= ~PTE_A;
    read_window();
    check("a cleared A is set again", (*leaf & PTE_A) != 0);

    store_to(WINDOW);
    *leaf &= ~PTE_D;
    store_to(WINDOW);
    check("a cleared D is set again", (*leaf & PTE_D) != 0);

    *leaf &= ~PTE_W;
    check_equal("dropping W stops stores", catch_trap(store_to, WINDOW).cause,
                CAUSE_STORE_PAGE_FAULT);

    read_window();
    *find_pte(root, WINDOW, 1) = *find_pte(other_root, WINDOW, 1);
    check_equal("a changed middle entry shows", read_window(), 3);

    *find_pte(root, WINDOW, 2) = 0;
    check_equal("a cleared root entry stops loads", catch_trap(load_from, WINDOW).cause,
                CAUSE_LOAD_PAGE_FAULT);
}
