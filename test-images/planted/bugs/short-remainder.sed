# What is left of a block starts one page too early.
s/block + n, block->property - n/block + n - 1, block->property - n/
