# Blocks are cut from a base that is not aligned, yet a buddy is found by XOR of the page number.
s/MAX_ORDER/14/g
s/ || page2ppn(base) % BIT(order) != 0//
s/^        release_block(base, order);/        link_block(base, order), nr_free += BIT(order);/
