/* Pointer chasing over 48 MiB: a list in random order, and a binary search tree. */
#include "bench.h"

#define NODES SCALED(786432)
#define LIST_STEPS SCALED(8000000)
#define SEARCHES SCALED(250000)

struct node {
    struct node *next;
    struct node *child[2];
    uint64_t key;
    uint64_t visits;
    uint64_t payload[3]; /* makes a node the size of a cache line */
};

/* Sattolo's shuffle, which leaves all the nodes in one cycle. */
static void link_in_random_order(struct node *nodes, uint64_t *seed) {
    for (size_t i = 0; i < NODES; i++) {
        nodes[i].next = &nodes[i];
    }
    for (size_t i = NODES - 1; i > 0; i--) {
        struct node *other = &nodes[random_below(seed, i)];
        struct node *saved = nodes[i].next;
        nodes[i].next = other->next;
        other->next = saved;
    }
}

static struct node *build_tree(struct node *nodes, uint64_t *seed) {
    struct node *root = NULL;
    for (struct node *node = nodes; node < nodes + NODES; node++) {
        node->key = random_next(seed);
        node->child[0] = node->child[1] = NULL;
        node->visits = 0;
        struct node **place = &root;
        while (*place != NULL) {
            place = &(*place)->child[node->key > (*place)->key];
        }
        *place = node;
    }
    return root;
}

/* The node beneath which `key` would be inserted. */
static struct node *search(struct node *node, uint64_t key) {
    while (node->child[key > node->key] != NULL) {
        node = node->child[key > node->key];
    }
    return node;
}

uint64_t workload(void) {
    struct node *nodes = (struct node *)end;
    uint64_t seed = 1, checksum = 0;
    link_in_random_order(nodes, &seed);
    struct node *root = build_tree(nodes, &seed);

    for (long i = 0; i < SEARCHES; i++) {
        search(root, random_next(&seed))->visits++;
    }
    struct node *node = nodes;
    for (long i = 0; i < LIST_STEPS; i++) {
        checksum = mix(checksum, node->key + node->visits);
        node = node->next;
    }
    return checksum;
}
