/* Adds one entry to a list twice, after which a walk never gets back to the head. */
#include "pmm.h"

list_entry_t head, entry;

void buddy_check(void) {
    list_init(&head);
    list_add_after(&head, &entry);
    list_add_after(&head, &entry);
    list_entry_t *volatile *link = &head.next;
    for (; *link != &head; link = &(*link)->next) {} /* BUG */
}
