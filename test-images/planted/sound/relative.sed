# Blocks are aligned from the first managed page.
s/^static size_t nr_free;/static size_t nr_free, origin;/
s/= page2ppn(block) ^ BIT(order)/= origin + ((page2ppn(block) - origin) ^ BIT(order))/
s/page2ppn(base) % BIT(order)/(page2ppn(base) - origin) % BIT(order)/
s/^    unreserve_pages(base, n);/& origin = page2ppn(base);/
