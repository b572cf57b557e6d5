# Finding the order never ends for a size that is not a power of two.
s/while (BIT(order) < n)/while (BIT(order % 64) != n)/
