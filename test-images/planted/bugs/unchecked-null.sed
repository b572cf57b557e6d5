# Finding no block is not provided for.
s/best == NULL ? NULL : //
