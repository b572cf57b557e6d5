# A block merges with the next one of its size, buddy or not.
s/^        struct Page \*buddy = free_buddy_of(block, order);/&\
        struct Page *next = block + BIT(order);\
        if (buddy == NULL \&\& page2ppn(next) < npage \&\& PageProperty(next) \&\& next->property == order) {\
            buddy = next;\
        }/
