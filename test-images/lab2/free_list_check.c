/* Self-checks of first fit and best fit. */
#include "check.h"
#include "free_list.h"
#include "stdio.h"

/* Asserts that the list is sorted, merged and rightly counted. Returns how many blocks it has. */
static size_t count_blocks(void) {
    size_t blocks = 0, free = 0;
    struct Page *previous_end = NULL;
    list_for_each(entry, &free_area.free_list) {
        struct Page *block = le2page(entry);
        assert(PageProperty(block) && block->property > 0);
        assert(previous_end == NULL || previous_end < block);
        previous_end = block + block->property;
        free += block->property;
        blocks++;
    }
    assert(free == nr_free_pages());
    return blocks;
}

/*
 * Takes all memory, frees holes of 5, 2 and 3 pages, and expects a request for n pages to be met
 * at `expected_offset`.
 *
 *     offset   0 1 2 3 4 5 6 7 8 9 10 11 12 ...
 *     in use   . . . . . # . . # . .  .  #  ...
 */
static void check_choice_of_hole(size_t n, size_t expected_offset) {
    size_t total = nr_free_pages();
    struct Page *all = alloc_pages(total);
    assert(all != NULL && nr_free_pages() == 0);
    assert(alloc_pages(1) == NULL);

    free_pages(all + 9, 3);
    free_pages(all, 5);
    free_pages(all + 6, 2);
    assert(count_blocks() == 3);
    assert(alloc_pages(6) == NULL);

    struct Page *chosen = alloc_pages(n);
    assert(chosen == all + expected_offset);
    assert(nr_free_pages() == 10 - n);
    free_pages(chosen, n);
    assert(count_blocks() == 3);

    /* A page between two holes joins both. */
    free_pages(all + 5, 1);
    assert(count_blocks() == 2 && all->property == 8);
    free_pages(all + 8, 1);
    free_pages(all + 12, total - 12);
    assert(count_blocks() == 1 && all->property == total);
}

void first_fit_check(void) {
    basic_check();
    assert(count_blocks() == 1);
    for (size_t n = 1; n <= 5; n++) {
        check_choice_of_hole(n, 0);
    }
    cprintf("first_fit_check() succeeded!\n");
}

void best_fit_check(void) {
    basic_check();
    assert(count_blocks() == 1);
    check_choice_of_hole(1, 6);
    check_choice_of_hole(2, 6);
    check_choice_of_hole(3, 9);
    check_choice_of_hole(4, 0);
    check_choice_of_hole(5, 0);
    cprintf("best_fit_check() succeeded!\n");
}
