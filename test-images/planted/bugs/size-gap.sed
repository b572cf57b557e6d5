# A size between the last class and a page gets nothing.
s/^    size_t n = (size - 1) \/ PGSIZE + 1;/&\
    if (size < PGSIZE) {\
        return NULL;\
    }/
