# The first free block is one page too long.
s/^    free_list_free_pages(base, n);/    free_list_free_pages(base, n + 1);/
