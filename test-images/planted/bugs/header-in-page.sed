# A large object comes after a header that its page count leaves out: 4,096 bytes get one page.
s/return page2kva(block);/return (char *)page2kva(block) + 16;/
s/object % PGSIZE == 0/object % PGSIZE == 16/
