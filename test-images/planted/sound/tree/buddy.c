/*
 * A buddy system as a binary tree over a power of two of the pages, aligned from the first. Node 1
 * is the root, and node i has the children 2i and 2i + 1.
 */
#include "check.h"
#include "pmm.h"

#define MOST_PAGES 16384

/* The largest free block under each node. */
static unsigned largest[2 * MOST_PAGES];
static struct Page *arena;
static size_t arena_pages, nr_free;

static size_t round_up(size_t n) {
    size_t size = 1;
    while (size < n) {
        size *= 2;
    }
    return size;
}

/* Gives a node of `size` pages a new value, and brings its ancestors up to date. */
static void set_node(size_t node, size_t size, size_t value) {
    largest[node] = value;
    for (node /= 2; node > 0; node /= 2, size *= 2) {
        unsigned left = largest[2 * node], right = largest[2 * node + 1];
        largest[node] = left == size && right == size ? 2 * size : left > right ? left : right;
    }
}

static void tree_init(void) { nr_free = 0; }

static void tree_init_memmap(struct Page *base, size_t n) {
    for (arena_pages = MOST_PAGES; arena_pages > n;) {
        arena_pages /= 2;
    }
    unreserve_pages(base, arena_pages);
    arena = base;
    nr_free = arena_pages;
    for (size_t first = 1; first <= arena_pages; first *= 2) {
        for (size_t node = first; node < 2 * first; node++) {
            largest[node] = arena_pages / first;
        }
    }
}

static struct Page *tree_alloc_pages(size_t n) {
    size_t size = round_up(n), node = 1;
    if (largest[1] < size) {
        return NULL;
    }
    while (node < arena_pages / size) {
        node = largest[2 * node] >= size ? 2 * node : 2 * node + 1;
    }
    set_node(node, size, 0);
    nr_free -= size;
    return arena + (node * size - arena_pages);
}

static void tree_free_pages(struct Page *base, size_t n) {
    size_t size = round_up(n);
    set_node((base - arena + arena_pages) / size, size, size);
    nr_free += size;
}

static size_t tree_nr_free_pages(void) { return nr_free; }

const struct pmm_manager buddy_pmm_manager = {
    .name = "buddy_tree_pmm_manager",
    .init = tree_init,
    .init_memmap = tree_init_memmap,
    .alloc_pages = tree_alloc_pages,
    .free_pages = tree_free_pages,
    .nr_free_pages = tree_nr_free_pages,
    .check = basic_check,
};
