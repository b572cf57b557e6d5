# A size is rounded down to a power of two.
s/while (BIT(order) < n)/while (BIT(order + 1) <= n)/
