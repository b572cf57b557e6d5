#include "free_list.h"

free_area_t free_area;

static void link_block(list_entry_t *after, struct Page *block, size_t n) {
    block->property = n;
    SetPageProperty(block);
    list_add_after(after, &block->page_link);
}

static void unlink_block(struct Page *block) {
    block->property = 0;
    ClearPageProperty(block);
    list_del(&block->page_link);
}

/* Joins the block at `entry` and the next one, if they touch. */
static void merge_with_next(list_entry_t *entry) {
    if (entry == &free_area.free_list || entry->next == &free_area.free_list) {
        return;
    }
    struct Page *low = le2page(entry), *high = le2page(entry->next);
    if (low + low->property == high) {
        low->property += high->property;
        unlink_block(high);
    }
}

void free_list_init(void) {
    list_init(&free_area.free_list);
    free_area.nr_free = 0;
}

void free_list_init_memmap(struct Page *base, size_t n) {
    unreserve_pages(base, n);
    free_list_free_pages(base, n);
}

struct Page *free_list_take(struct Page *block, size_t n) {
    if (block->property > n) {
        link_block(&block->page_link, block + n, block->property - n);
    }
    unlink_block(block);
    free_area.nr_free -= n;
    return block;
}

void free_list_free_pages(struct Page *base, size_t n) {
    assert(n > 0);
    assert(!PageReserved(base) && !PageProperty(base));

    list_entry_t *before = &free_area.free_list;
    while (before->next != &free_area.free_list && le2page(before->next) < base) {
        before = before->next;
    }
    link_block(before, base, n);
    free_area.nr_free += n;
    merge_with_next(&base->page_link);
    merge_with_next(before);
}

size_t free_list_nr_free_pages(void) { return free_area.nr_free; }
