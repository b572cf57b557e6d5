/* Best fit: allocate from the smallest free block that is large enough. */
#include "check.h"
#include "free_list.h"

static struct Page *best_fit_alloc_pages(size_t n) {
    assert(n > 0);
    struct Page *best = NULL;
    list_for_each(entry, &free_area.free_list) {
        struct Page *block = le2page(entry);
        if (block->property >= n && (best == NULL || block->property < best->property)) {
            best = block;
        }
    }
    return best == NULL ? NULL : free_list_take(best, n);
}

const struct pmm_manager best_fit_pmm_manager = {
    .name = "best_fit_pmm_manager",
    .init = free_list_init,
    .init_memmap = free_list_init_memmap,
    .alloc_pages = best_fit_alloc_pages,
    .free_pages = free_list_free_pages,
    .nr_free_pages = free_list_nr_free_pages,
    .check = best_fit_check,
};
