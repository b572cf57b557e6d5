# The list is searched backwards.
s/list_for_each(entry, &free_area.free_list)/for (list_entry_t *entry = free_area.free_list.prev; entry != \&free_area.free_list; entry = entry->prev)/
