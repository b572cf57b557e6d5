# The search for a freed block's place never gets past the first entry.
s/before = before->next;/before = *(list_entry_t *volatile *)\&free_area.free_list.next;/
