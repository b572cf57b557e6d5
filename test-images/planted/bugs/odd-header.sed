# Objects start straight after a header of an odd size.
s/ROUNDUP(sizeof(struct slab), KMALLOC_ALIGNMENT)/(sizeof(struct slab) + 4)/
