/* A circular, doubly linked list whose links live inside the things listed. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct list_entry {
    struct list_entry *prev;
    struct list_entry *next;
} list_entry_t;

/* The `type` whose `member` is at `pointer`. */
#define container_of(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))

#define list_for_each(entry, head) \
    for (list_entry_t *entry = (head)->next; entry != (head); entry = entry->next)

static inline void list_init(list_entry_t *head) { head->prev = head->next = head; }

static inline bool list_empty(const list_entry_t *head) { return head->next == head; }

static inline void list_add_after(list_entry_t *position, list_entry_t *entry) {
    entry->prev = position;
    entry->next = position->next;
    position->next->prev = entry;
    position->next = entry;
}

static inline void list_del(list_entry_t *entry) {
    entry->prev->next = entry->next;
    entry->next->prev = entry->prev;
}
