# Only the first page of a large object is freed.
s/free_pages(block, block->property)/free_pages(block, 1)/
