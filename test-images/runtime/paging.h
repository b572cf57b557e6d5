/* Sv39 with 4 KiB pages. The guest's own memory is mapped at its physical address. */
#pragma once

#include "runtime.h"

/* Volatile, because the page walker reads and writes entries behind the compiler's back. */
typedef volatile uint64_t pte_t;

/* A page of zeros, from a small pool. It is never freed. */
void *new_page(void);

static inline uint64_t make_pte(const volatile void *page, uint64_t flags) {
    return (uintptr_t)page >> PGSHIFT << PTE_PPN_SHIFT | flags | PTE_V;
}

static inline void *pte_page(uint64_t pte) { return (void *)(pte >> PTE_PPN_SHIFT << PGSHIFT); }

static inline uint64_t make_satp(pte_t *root) { return SATP_SV39 | (uintptr_t)root >> PGSHIFT; }

/* The entry for `address` at `level` (2 is the root, 0 the leaf). Creates the tables above it. */
pte_t *find_pte(pte_t *root, uintptr_t address, int level);

/* Neither of these flushes the TLB. map_page returns the entry that it wrote. */
pte_t *map_page(pte_t *root, uintptr_t address, const void *page, uint64_t flags);
void map_range(pte_t *root, uintptr_t address, const char *from, const char *to, uint64_t flags);

/* An address space that holds the guest, up to `end`. */
pte_t *new_address_space(void);
void switch_address_space(pte_t *root);

/* Maps the user program at USER_TEXT, and a page of stack below USER_STACK_TOP. */
#define USER_TEXT 0x10000UL
#define USER_STACK_TOP 0x800000UL
void map_user_program(pte_t *root);

/* Where a function of the user program is in a user's address space. */
#define USER_ADDRESS(function) ((uintptr_t)(function) - (uintptr_t)user_start + USER_TEXT)
