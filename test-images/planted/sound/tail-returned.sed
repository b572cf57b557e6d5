# The pages of a block that were not asked for stay free.
/^static struct Page \*buddy_alloc_pages/i\
static void release_range(struct Page *base, size_t n) {\
    for (unsigned order; n > 0; base += BIT(order), n -= BIT(order)) {\
        for (order = MAX_ORDER; BIT(order) > n || page2ppn(base) % BIT(order) != 0;) {\
            order--;\
        }\
        release_block(base, order);\
    }\
}
s/^    nr_free -= BIT(wanted);/& release_range(block + n, BIT(wanted) - n);/
s/release_block(base, order_for(n));/release_range(base, n);/
