# A freed object never goes back on its list.
s/^    free_lists\[order\] = object;//
