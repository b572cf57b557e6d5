# A request takes the upper end of its block.
s/^        link_block(&block->page_link, block + n, block->property - n);/        block->property -= n;\
        free_area.nr_free -= n;\
        return block + block->property;/
