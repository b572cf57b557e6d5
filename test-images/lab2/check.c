#include "check.h"

#include "pmm.h"
#include "random.h"
#include "stdio.h"

#define SLOTS 32
#define STEPS 400
#define LARGEST_REQUEST 9

struct block {
    struct Page *base;
    size_t n;
};

static void check_single_pages(void) {
    size_t total = nr_free_pages();
    struct Page *a = alloc_pages(1), *b = alloc_pages(1), *c = alloc_pages(1);
    assert(a != NULL && b != NULL && c != NULL);
    assert(a != b && b != c && a != c);
    assert(nr_free_pages() == total - 3);
    free_pages(b, 1);
    free_pages(a, 1);
    free_pages(c, 1);
    assert(nr_free_pages() == total);
}

static void check_impossible_requests(void) {
    size_t total = nr_free_pages();
    assert(alloc_pages(total + 1) == NULL);
    assert(alloc_pages(SIZE_MAX) == NULL);
    assert(nr_free_pages() == total);
}

/* Writes the owner into each page, so that a page handed out twice shows when it is freed. */
static void take(struct block *block, size_t n) {
    block->base = alloc_pages(n);
    block->n = n;
    assert(block->base != NULL);
    assert(block->base >= pages && page2ppn(block->base) + n <= npage);
    for (struct Page *page = block->base; page < block->base + n; page++) {
        assert(!PageReserved(page) && !PageProperty(page));
        *(struct block **)page2kva(page) = block;
    }
}

static void give_back(struct block *block) {
    for (struct Page *page = block->base; page < block->base + block->n; page++) {
        assert(*(struct block **)page2kva(page) == block);
    }
    free_pages(block->base, block->n);
    block->base = NULL;
}

static void check_random_use(void) {
    size_t total = nr_free_pages();
    struct block blocks[SLOTS] = {0};
    uint64_t seed = 2024;
    for (int step = 0; step < STEPS; step++) {
        struct block *block = &blocks[random_below(&seed, SLOTS)];
        if (block->base == NULL) {
            take(block, 1 + random_below(&seed, LARGEST_REQUEST));
        } else {
            give_back(block);
        }
    }
    for (struct block *block = blocks; block < blocks + SLOTS; block++) {
        if (block->base != NULL) {
            give_back(block);
        }
    }
    assert(nr_free_pages() == total);
}

void basic_check(void) {
    check_single_pages();
    check_impossible_requests();
    check_random_use();
    cprintf("basic_check() succeeded!\n");
}
