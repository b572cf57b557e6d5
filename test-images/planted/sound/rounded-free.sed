# free_pages must be given the rounded size.
s/assert(n > 0 && n <= BIT(MAX_ORDER));/assert(n == BIT(order_for(n)));/
