#include "pmm.h"

#include "stdio.h"

const struct pmm_manager *pmm_manager;
struct Page *pages;
const size_t nbase = DRAM_BASE / PGSIZE;
size_t npage;
uint64_t va_pa_offset = PHYSICAL_MEMORY_OFFSET;

struct Page *alloc_pages(size_t n) { return pmm_manager->alloc_pages(n); }

void free_pages(struct Page *base, size_t n) { pmm_manager->free_pages(base, n); }

size_t nr_free_pages(void) { return pmm_manager->nr_free_pages(); }

void unreserve_pages(struct Page *base, size_t n) {
    for (struct Page *page = base; page < base + n; page++) {
        assert(PageReserved(page));
        page->flags = 0;
        page->property = 0;
        page->ref = 0;
    }
}

/* RAM holds, in order: the firmware, the kernel, the `pages` array, and the free pages. */
static void page_init(struct memory_range ram) {
    extern char end[];

    cprintf("physical memory map:\n");
    cprintf("  memory: 0x%016lx, [0x%016lx, 0x%016lx].\n", ram.size, ram.base,
            ram.base + ram.size - 1);
    uintptr_t top = ram.base + ram.size < DRAM_LIMIT ? ram.base + ram.size : DRAM_LIMIT;
    npage = top / PGSIZE;

    size_t count = npage - nbase;
    pages = (struct Page *)ROUNDUP((uintptr_t)end, PGSIZE);
    size_t first_free = ROUNDUP(PADDR(pages + count), PGSIZE) / PGSIZE;
    assert(first_free < npage);

    for (struct Page *page = pages; page < pages + count; page++) {
        page->flags = BIT(PG_reserved);
    }
    pmm_manager->init_memmap(ppn2page(first_free), npage - first_free);
}

void pmm_init(const struct pmm_manager *manager, struct memory_range ram) {
    pmm_manager = manager;
    cprintf("memory management: %s\n", pmm_manager->name);
    pmm_manager->init();
    page_init(ram);
}

void check_alloc_page(void) {
    pmm_manager->check();
    cprintf("check_alloc_page() succeeded!\n");
}
