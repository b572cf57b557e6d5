#include "paging.h"

#define INDEX_BITS 9

/* Enough for the tables that map 128 MiB. */
static uint64_t pool[96][PGSIZE / 8] __attribute__((noinit, aligned(PGSIZE)));
static size_t pages_used;

void *new_page(void) {
    assert(pages_used < LENGTH(pool));
    uint64_t *page = pool[pages_used++];
    for (size_t i = 0; i < LENGTH(pool[0]); i++) {
        page[i] = 0;
    }
    return page;
}

static pte_t *entry_in(pte_t *table, uintptr_t address, int level) {
    return &table[(address >> (PGSHIFT + INDEX_BITS * level)) % BIT(INDEX_BITS)];
}

pte_t *find_pte(pte_t *root, uintptr_t address, int level) {
    pte_t *entry = entry_in(root, address, 2);
    for (int below = 1; below >= level; below--) {
        if ((*entry & PTE_V) == 0) {
            *entry = make_pte(new_page(), 0);
        }
        entry = entry_in(pte_page(*entry), address, below);
    }
    return entry;
}

pte_t *map_page(pte_t *root, uintptr_t address, const void *page, uint64_t flags) {
    pte_t *entry = find_pte(root, address, 0);
    *entry = make_pte(page, flags);
    return entry;
}

void map_range(pte_t *root, uintptr_t address, const char *from, const char *to, uint64_t flags) {
    for (; from < to; from += PGSIZE, address += PGSIZE) {
        map_page(root, address, from, flags);
    }
}

pte_t *new_address_space(void) {
    pte_t *root = new_page();
    map_range(root, (uintptr_t)_start, _start, end, PTE_RWX | PTE_AD);
    return root;
}

void switch_address_space(pte_t *root) {
    write_csr(satp, make_satp(root));
    flush_tlb();
}

void map_user_program(pte_t *root) {
    map_range(root, USER_TEXT, user_start, user_end, PTE_U | PTE_R | PTE_X | PTE_A);
    map_page(root, USER_STACK_TOP - PGSIZE, new_page(), PTE_U | PTE_RW | PTE_AD);
}
