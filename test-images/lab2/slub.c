/*
 * SLUB: small objects on top of the buddy system.
 *
 * Each size class has a cache of slabs. A slab is one page: a header, then objects of one size.
 * A free object holds the address of the next, so the free list takes no room of its own.
 * A large object has whole pages and no header. Only such an object starts on a page boundary,
 * and that is how kfree tells the two kinds apart.
 */
#include "slub.h"

#include "check.h"
#include "pmm.h"

struct free_object {
    struct free_object *next;
};

struct kmem_cache {
    size_t object_size;
    list_entry_t partial; /* slabs with a free object */
    list_entry_t full;    /* slabs with none */
};

struct slab {
    struct kmem_cache *cache;
    struct free_object *free;
    size_t in_use;
    list_entry_t link; /* in the cache's partial or full list */
};

#define FIRST_OBJECT_OFFSET ROUNDUP(sizeof(struct slab), KMALLOC_ALIGNMENT)

static const size_t class_sizes[] = {16, 32, 64, 96, 128, 192, 256, 512, LARGEST_CLASS};
#define CLASSES (sizeof class_sizes / sizeof class_sizes[0])

static struct kmem_cache caches[CLASSES];

static struct kmem_cache *cache_for(size_t size) {
    struct kmem_cache *cache = caches;
    while (cache->object_size < size) {
        cache++;
    }
    return cache;
}

static void push_free_object(struct slab *slab, struct free_object *object) {
    object->next = slab->free;
    slab->free = object;
}

static void move_slab(struct slab *slab, list_entry_t *list) {
    list_del(&slab->link);
    list_add_after(list, &slab->link);
}

/* Gives the cache an empty slab. Returns false if there is no page for one. */
static bool grow_cache(struct kmem_cache *cache) {
    struct Page *page = alloc_pages(1);
    if (page == NULL) {
        return false;
    }
    struct slab *slab = page2kva(page);
    slab->cache = cache;
    slab->free = NULL;
    slab->in_use = 0;

    char *objects = (char *)slab + FIRST_OBJECT_OFFSET;
    size_t capacity = (PGSIZE - FIRST_OBJECT_OFFSET) / cache->object_size;
    for (size_t i = capacity; i > 0; i--) {
        push_free_object(slab, (struct free_object *)(objects + (i - 1) * cache->object_size));
    }
    list_add_after(&cache->partial, &slab->link);
    return true;
}

static void *alloc_small(struct kmem_cache *cache) {
    if (list_empty(&cache->partial) && !grow_cache(cache)) {
        return NULL;
    }
    struct slab *slab = container_of(cache->partial.next, struct slab, link);
    struct free_object *object = slab->free;
    slab->free = object->next;
    slab->in_use++;
    if (slab->free == NULL) {
        move_slab(slab, &cache->full);
    }
    return object;
}

static void free_small(void *object) {
    struct slab *slab = (struct slab *)((uintptr_t)object & ~(PGSIZE - 1));
    assert(slab->in_use > 0);
    if (slab->free == NULL) {
        move_slab(slab, &slab->cache->partial);
    }
    push_free_object(slab, object);
    if (--slab->in_use == 0) {
        list_del(&slab->link);
        free_pages(kva2page(slab), 1);
    }
}

/* The buddy system leaves `property` alone while a block is allocated, so it keeps the count. */
static void *alloc_large(size_t size) {
    size_t n = (size - 1) / PGSIZE + 1;
    struct Page *block = alloc_pages(n);
    if (block == NULL) {
        return NULL;
    }
    block->property = n;
    return page2kva(block);
}

static void free_large(void *object) {
    struct Page *block = kva2page(object);
    free_pages(block, block->property);
}

void *kmalloc(size_t size) {
    if (size == 0) {
        return NULL;
    }
    return size <= LARGEST_CLASS ? alloc_small(cache_for(size)) : alloc_large(size);
}

void kfree(void *object) {
    if (object == NULL) {
        return;
    }
    if ((uintptr_t)object % PGSIZE == 0) {
        free_large(object);
    } else {
        free_small(object);
    }
}

static void slub_init(void) {
    buddy_pmm_manager.init();
    for (size_t i = 0; i < CLASSES; i++) {
        caches[i].object_size = class_sizes[i];
        list_init(&caches[i].partial);
        list_init(&caches[i].full);
    }
}

/* Whole pages are the buddy system's business. */
static void slub_init_memmap(struct Page *base, size_t n) { buddy_pmm_manager.init_memmap(base, n); }
static struct Page *slub_alloc_pages(size_t n) { return buddy_pmm_manager.alloc_pages(n); }
static void slub_free_pages(struct Page *base, size_t n) { buddy_pmm_manager.free_pages(base, n); }
static size_t slub_nr_free_pages(void) { return buddy_pmm_manager.nr_free_pages(); }

const struct pmm_manager slub_pmm_manager = {
    .name = "slub_pmm_manager",
    .init = slub_init,
    .init_memmap = slub_init_memmap,
    .alloc_pages = slub_alloc_pages,
    .free_pages = slub_free_pages,
    .nr_free_pages = slub_nr_free_pages,
    .check = slub_check,
};
