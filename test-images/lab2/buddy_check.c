/* The buddy system's self-check. */
#include "buddy.h"
#include "check.h"
#include "pmm.h"
#include "stdio.h"

static void check_rounding_and_alignment(void) {
    size_t total = nr_free_pages();
    for (size_t size = 1; size <= BIT(MAX_ORDER); size *= 2) {
        size_t smallest_request = size / 2 + 1;
        struct Page *block = alloc_pages(smallest_request);
        assert(block != NULL && page2ppn(block) % size == 0);
        assert(nr_free_pages() == total - size);
        free_pages(block, smallest_request);
        assert(nr_free_pages() == total);
    }
    assert(alloc_pages(BIT(MAX_ORDER) + 1) == NULL);
}

/* Allocates all free memory, largest blocks first. Returns how many had the largest order. */
static size_t take_everything(list_entry_t *taken) {
    size_t largest_blocks = 0;
    list_init(taken);
    for (size_t size = BIT(MAX_ORDER); size > 0; size /= 2) {
        struct Page *block;
        while ((block = alloc_pages(size)) != NULL) {
            block->property = size;
            list_add_after(taken, &block->page_link);
            largest_blocks += size == BIT(MAX_ORDER);
        }
    }
    assert(nr_free_pages() == 0);
    return largest_blocks;
}

static void give_everything_back(list_entry_t *taken) {
    while (!list_empty(taken)) {
        struct Page *block = le2page(taken->next);
        list_del(&block->page_link);
        free_pages(block, block->property);
    }
}

static size_t count_largest_blocks(void) {
    list_entry_t taken;
    size_t count = take_everything(&taken);
    give_everything_back(&taken);
    return count;
}

/* With only eight pages free, every answer is forced. */
static void check_splitting_and_merging(void) {
    struct Page *arena = alloc_pages(8);
    assert(arena != NULL);
    list_entry_t taken;
    take_everything(&taken);
    free_pages(arena, 8);

    for (int i = 0; i < 4; i++) {
        assert(alloc_pages(2) == arena + 2 * i);
    }
    assert(alloc_pages(1) == NULL);

    /* Neighbours that are not buddies stay apart. */
    free_pages(arena + 2, 2);
    free_pages(arena + 4, 2);
    assert(nr_free_pages() == 4 && alloc_pages(4) == NULL);

    free_pages(arena, 2);
    assert(alloc_pages(3) == arena);
    free_pages(arena + 6, 2);
    free_pages(arena, 3);
    assert(alloc_pages(8) == arena);

    free_pages(arena, 8);
    give_everything_back(&taken);
}

void buddy_check(void) {
    size_t total = nr_free_pages();
    size_t largest_blocks = count_largest_blocks();
    basic_check();
    check_rounding_and_alignment();
    check_splitting_and_merging();
    assert(nr_free_pages() == total && count_largest_blocks() == largest_blocks);
    cprintf("buddy_check() succeeded!\n");
}
