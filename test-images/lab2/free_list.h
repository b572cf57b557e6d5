/*
 * A list of free blocks in address order, in which neighbours are always merged. First fit and
 * best fit share it, and differ only in which block they choose.
 */
#pragma once

#include "pmm.h"

typedef struct {
    list_entry_t free_list;
    size_t nr_free; /* pages, not blocks */
} free_area_t;

extern free_area_t free_area;

void free_list_init(void);
void free_list_init_memmap(struct Page *base, size_t n);
/* Allocates the first n pages of a free block; the rest stays free. */
struct Page *free_list_take(struct Page *block, size_t n);
void free_list_free_pages(struct Page *base, size_t n);
size_t free_list_nr_free_pages(void);
