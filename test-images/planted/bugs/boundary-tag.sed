# Freeing leaves a tag just past the block, where its neighbour starts.
s/^    release_block(base, order_for(n));/&\
    if (page2ppn(base + BIT(order_for(n))) < npage) {\
        *(size_t *)page2kva(base + BIT(order_for(n))) = n;\
    }/
