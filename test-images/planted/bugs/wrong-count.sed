# Allocating counts blocks, while freeing counts pages.
s/nr_free -= n;/nr_free -= 1;/
