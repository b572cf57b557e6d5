# An empty slab leaves its list, but its page is not freed.
/free_pages(kva2page(slab), 1);/d
