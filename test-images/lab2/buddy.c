/*
 * The buddy system. A block of order k has 2^k pages, and its page number is a multiple of 2^k.
 * Its buddy is the other half of the block of order k + 1 around it, so their page numbers differ
 * only in bit k. In the first page of a free block, `property` is the order.
 */
#include "buddy.h"

#include "check.h"
#include "pmm.h"

static list_entry_t free_lists[MAX_ORDER + 1];
static size_t nr_free;

/* The smallest order that holds n pages. */
static unsigned order_for(size_t n) {
    unsigned order = 0;
    while (BIT(order) < n) {
        order++;
    }
    return order;
}

static void link_block(struct Page *block, unsigned order) {
    block->property = order;
    SetPageProperty(block);
    list_add_after(&free_lists[order], &block->page_link);
}

static void unlink_block(struct Page *block) {
    block->property = 0;
    ClearPageProperty(block);
    list_del(&block->page_link);
}

/* The block's buddy if the whole of it is free, or else NULL. */
static struct Page *free_buddy_of(struct Page *block, unsigned order) {
    size_t ppn = page2ppn(block) ^ BIT(order);
    if (ppn < nbase || ppn >= npage) {
        return NULL;
    }
    struct Page *buddy = ppn2page(ppn);
    return PageProperty(buddy) && buddy->property == order ? buddy : NULL;
}

/* Frees a block, merging it with its buddy for as long as that is free. */
static void release_block(struct Page *block, unsigned order) {
    nr_free += BIT(order);
    for (; order < MAX_ORDER; order++) {
        struct Page *buddy = free_buddy_of(block, order);
        if (buddy == NULL) {
            break;
        }
        unlink_block(buddy);
        block = buddy < block ? buddy : block;
    }
    link_block(block, order);
}

static void buddy_init(void) {
    for (unsigned order = 0; order <= MAX_ORDER; order++) {
        list_init(&free_lists[order]);
    }
    nr_free = 0;
}

/* The range is rarely aligned or a power of two, so it is cut into the largest blocks that are. */
static void buddy_init_memmap(struct Page *base, size_t n) {
    unreserve_pages(base, n);
    while (n > 0) {
        unsigned order = MAX_ORDER;
        while (BIT(order) > n || page2ppn(base) % BIT(order) != 0) {
            order--;
        }
        release_block(base, order);
        base += BIT(order);
        n -= BIT(order);
    }
}

static struct Page *buddy_alloc_pages(size_t n) {
    assert(n > 0);
    if (n > BIT(MAX_ORDER)) {
        return NULL;
    }
    unsigned wanted = order_for(n);
    unsigned order = wanted;
    while (list_empty(&free_lists[order])) {
        if (++order > MAX_ORDER) {
            return NULL;
        }
    }
    struct Page *block = le2page(free_lists[order].next);
    unlink_block(block);
    /* Halve the block until it fits; each upper half stays free. */
    while (order > wanted) {
        order--;
        link_block(block + BIT(order), order);
    }
    nr_free -= BIT(wanted);
    return block;
}

static void buddy_free_pages(struct Page *base, size_t n) {
    assert(n > 0 && n <= BIT(MAX_ORDER));
    assert(!PageReserved(base) && !PageProperty(base));
    release_block(base, order_for(n));
}

static size_t buddy_nr_free_pages(void) { return nr_free; }

const struct pmm_manager buddy_pmm_manager = {
    .name = "buddy_pmm_manager",
    .init = buddy_init,
    .init_memmap = buddy_init_memmap,
    .alloc_pages = buddy_alloc_pages,
    .free_pages = buddy_free_pages,
    .nr_free_pages = buddy_nr_free_pages,
    .check = buddy_check,
};
