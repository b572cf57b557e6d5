# A block of exactly the right size is passed over.
s/property >= n/property > n/
