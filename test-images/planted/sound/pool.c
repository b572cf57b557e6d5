/* A free list for each power of two, over a static pool. Its free takes the size. */
#include <stddef.h>

#include "runtime.h"

#define SMALLEST_ORDER 4
#define LARGEST_ORDER 12

static _Alignas(16) char pool[1 << 20];
static char *unused;
static void *free_lists[LARGEST_ORDER + 1];

static unsigned order_for(size_t size) {
    unsigned order = SMALLEST_ORDER;
    while (((size_t)1 << order) < size) {
        order++;
    }
    return order;
}

void *pool_alloc(size_t size) {
    unsigned order = order_for(size);
    if (order > LARGEST_ORDER || unused == NULL) {
        return NULL;
    }
    void **object = free_lists[order];
    if (object != NULL) {
        free_lists[order] = *object;
    } else if (pool + sizeof pool - unused >= 1 << order) {
        object = (void **)unused;
        unused += 1 << order;
    }
    return object;
}

void pool_free(void *object, size_t size) {
    unsigned order = order_for(size);
    *(void **)object = free_lists[order];
    free_lists[order] = object;
}

/* A place to start at. */
__attribute__((noipa)) void pool_ready(void) {}

void guest_main(void) {
    unused = pool;
    pool_ready();
}
