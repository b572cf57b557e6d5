# The largest order is more than RAM can fill.
s/MAX_ORDER/18/g
