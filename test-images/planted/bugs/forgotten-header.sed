# A slab's object count forgets its header, so the last object crosses the end of the page.
s/(PGSIZE - FIRST_OBJECT_OFFSET) \//PGSIZE \//
