# The smallest object is smaller than the list node that it holds when it is free.
s/^    struct free_object \*next;/    struct free_object *next, *prev;/
s/^    object->next = slab->free;/    object->prev = NULL, object->next = slab->free;/
s/= {16, 32,/= {8, 16, 32,/
