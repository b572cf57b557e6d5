# The comparison is the wrong way round.
s/block->property < best->property/block->property > best->property/
