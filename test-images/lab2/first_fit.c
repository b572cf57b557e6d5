/* First fit: allocate from the lowest free block that is large enough. */
#include "check.h"
#include "free_list.h"

static struct Page *first_fit_alloc_pages(size_t n) {
    assert(n > 0);
    list_for_each(entry, &free_area.free_list) {
        struct Page *block = le2page(entry);
        if (block->property >= n) {
            return free_list_take(block, n);
        }
    }
    return NULL;
}

const struct pmm_manager first_fit_pmm_manager = {
    .name = "first_fit_pmm_manager",
    .init = free_list_init,
    .init_memmap = free_list_init_memmap,
    .alloc_pages = first_fit_alloc_pages,
    .free_pages = free_list_free_pages,
    .nr_free_pages = free_list_nr_free_pages,
    .check = first_fit_check,
};
