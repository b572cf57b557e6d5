/* SLUB's self-check. */
#include "check.h"
#include "pmm.h"
#include "random.h"
#include "slub.h"
#include "stdio.h"
#include "string.h"

#define SLOTS 48
#define STEPS 300

struct object {
    unsigned char *bytes;
    size_t size;
    unsigned char fill;
};

/* Fills the object, so that an overlap with another shows when either is freed. */
static struct object take(size_t size, unsigned char fill) {
    unsigned char *bytes = kmalloc(size);
    assert(bytes != NULL && (uintptr_t)bytes % KMALLOC_ALIGNMENT == 0);
    assert(size > PGSIZE || kva2page(bytes) == kva2page(bytes + size - 1));
    memset(bytes, fill, size);
    return (struct object){bytes, size, fill};
}

static void give_back(struct object *object) {
    for (size_t i = 0; i < object->size; i++) {
        assert(object->bytes[i] == object->fill);
    }
    kfree(object->bytes);
    *object = (struct object){0};
}

static void check_sizes_around_each_power_of_two(void) {
    for (size_t size = 8; size <= PGSIZE; size *= 2) {
        struct object below = take(size - 1, 1), at = take(size, 2), above = take(size + 1, 3);
        give_back(&at);
        give_back(&below);
        give_back(&above);
    }
}

/* Three objects of the largest class fill a slab, because the header takes room too. */
static void check_full_and_partial_slabs(void) {
    size_t total = nr_free_pages();
    struct object objects[4];
    for (int i = 0; i < 4; i++) {
        objects[i] = take(LARGEST_CLASS, i);
        assert(nr_free_pages() == total - (i < 3 ? 1 : 2));
    }
    give_back(&objects[3]);
    assert(nr_free_pages() == total - 1);

    /* A full slab is used again once it has room. */
    unsigned char *hole = objects[1].bytes;
    give_back(&objects[1]);
    objects[1] = take(LARGEST_CLASS, 9);
    assert(objects[1].bytes == hole);

    for (int i = 0; i < 3; i++) {
        give_back(&objects[i]);
    }
    assert(nr_free_pages() == total);
}

static void check_large_objects(void) {
    size_t total = nr_free_pages();
    void *one_page = kmalloc(PGSIZE);
    assert(one_page != NULL && nr_free_pages() == total - 1);
    void *two_pages = kmalloc(PGSIZE + 1);
    assert(two_pages != NULL && nr_free_pages() == total - 3);
    kfree(one_page);
    kfree(two_pages);
    assert(kmalloc(0) == NULL && kmalloc(SIZE_MAX) == NULL);
    kfree(NULL);
    assert(nr_free_pages() == total);
}

static void check_random_use(void) {
    struct object objects[SLOTS] = {0};
    uint64_t seed = 2025;
    for (int step = 0; step < STEPS; step++) {
        size_t slot = random_below(&seed, SLOTS);
        if (objects[slot].bytes == NULL) {
            size_t limit = 16 << random_below(&seed, 8);
            objects[slot] = take(1 + random_below(&seed, limit), slot);
        } else {
            give_back(&objects[slot]);
        }
    }
    for (size_t slot = 0; slot < SLOTS; slot++) {
        give_back(&objects[slot]);
    }
}

void slub_check(void) {
    buddy_check();
    size_t total = nr_free_pages();
    check_sizes_around_each_power_of_two();
    check_full_and_partial_slabs();
    check_large_objects();
    check_random_use();
    assert(nr_free_pages() == total);
    cprintf("slub_check() succeeded!\n");
}
