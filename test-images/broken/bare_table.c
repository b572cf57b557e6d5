/* Switches to a page table into which it forgot to copy the kernel's entry. */
#include "pmm.h"
#include "string.h"

__attribute__((noinline)) static void switch_to(uintptr_t root) {
    write_csr(satp, SATP_SV39 | root >> PGSHIFT);
}

void buddy_check(void) {
    uintptr_t root = page2pa(alloc_pages(1));
    memset(KADDR(root), 0, PGSIZE);
    switch_to(root);
    flush_tlb(); /* BUG */
}
