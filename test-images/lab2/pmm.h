/* The physical memory manager: a descriptor for each page, and a choice of allocators. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "assert.h"
#include "dtb.h"
#include "list.h"
#include "memlayout.h"

struct Page {
    int ref;                /* how many page tables map it; unused until a kernel has some */
    uint64_t flags;         /* bits PG_reserved and PG_property */
    unsigned int property;  /* in a free block's first page: the size of the block */
    list_entry_t page_link; /* in a free block's first page: its place in a free list */
};
_Static_assert(sizeof(struct Page) == 40, "struct Page has the layout of ucore's");

#define PG_reserved 0 /* the page is never allocated */
#define PG_property 1 /* the page starts a free block */

#define PageReserved(page) (((page)->flags & BIT(PG_reserved)) != 0)
#define PageProperty(page) (((page)->flags & BIT(PG_property)) != 0)
#define SetPageProperty(page) ((page)->flags |= BIT(PG_property))
#define ClearPageProperty(page) ((page)->flags &= ~BIT(PG_property))

#define le2page(entry) container_of(entry, struct Page, page_link)

struct pmm_manager {
    const char *name;
    /* Starts with no pages. */
    void (*init)(void);
    /* Adds n reserved pages to the free ones. */
    void (*init_memmap)(struct Page *base, size_t n);
    /* Returns the first of n adjacent pages, or NULL. */
    struct Page *(*alloc_pages)(size_t n);
    /* Takes back a block; n is the number that was asked for. */
    void (*free_pages)(struct Page *base, size_t n);
    size_t (*nr_free_pages)(void);
    /* Tests the allocator, and panics if it is wrong. All pages must be free. */
    void (*check)(void);
};

extern const struct pmm_manager first_fit_pmm_manager, best_fit_pmm_manager, buddy_pmm_manager,
    slub_pmm_manager;

extern const struct pmm_manager *pmm_manager;
extern struct Page *pages; /* pages[0] describes page number nbase */
extern const size_t nbase; /* the number of RAM's first page */
extern size_t npage;       /* the number of RAM's last page, plus one */
extern uint64_t va_pa_offset;

/* Hands `manager` all of `ram` that lies above the kernel. */
void pmm_init(const struct pmm_manager *manager, struct memory_range ram);
void check_alloc_page(void);

struct Page *alloc_pages(size_t n);
void free_pages(struct Page *base, size_t n);
size_t nr_free_pages(void);

#define ROUNDUP(value, unit) (((value) + (unit) - 1) / (unit) * (unit))
#define KADDR(physical) ((void *)((uintptr_t)(physical) + PHYSICAL_MEMORY_OFFSET))
#define PADDR(virtual) ((uintptr_t)(virtual) - PHYSICAL_MEMORY_OFFSET)

static inline size_t page2ppn(const struct Page *page) { return page - pages + nbase; }
static inline struct Page *ppn2page(size_t ppn) { return &pages[ppn - nbase]; }
static inline uintptr_t page2pa(const struct Page *page) { return page2ppn(page) << PGSHIFT; }
static inline void *page2kva(const struct Page *page) { return KADDR(page2pa(page)); }
static inline struct Page *kva2page(const void *p) { return ppn2page(PADDR(p) >> PGSHIFT); }

/* Turns n reserved pages into ordinary ones, as every init_memmap must. */
void unreserve_pages(struct Page *base, size_t n);
