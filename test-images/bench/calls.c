/* Call-heavy code: recursion, sorting through a callback, and small functions. */
#include "bench.h"

#define ROUNDS SCALED(1600)

/* Compiled as though it were in another file, as most small functions of a kernel are. */
#define SEPARATE __attribute__((noipa))

SEPARATE static uint64_t fibonacci(unsigned n) {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

/* Counts the ways to finish a board of queens. Each mask marks the attacked squares of this row. */
static uint64_t queens(unsigned row, unsigned columns, unsigned left, unsigned right) {
    if (columns == row) {
        return 1;
    }
    uint64_t count = 0;
    for (unsigned open = row & ~(columns | left | right); open != 0; open &= open - 1) {
        unsigned square = open & -open;
        count += queens(row, columns | square, (left | square) << 1, (right | square) >> 1);
    }
    return count;
}

struct record {
    uint32_t key;
    uint32_t serial;
};

static struct record records[2000];

typedef int comparison(const struct record *, const struct record *);

static int by_key(const struct record *a, const struct record *b) {
    return (a->key > b->key) - (a->key < b->key);
}

static int by_serial(const struct record *a, const struct record *b) {
    return (a->serial > b->serial) - (a->serial < b->serial);
}

SEPARATE static void swap(struct record *a, struct record *b) {
    struct record saved = *a;
    *a = *b;
    *b = saved;
}

SEPARATE static void quicksort(struct record *items, size_t count, comparison *compare) {
    if (count < 2) {
        return;
    }
    struct record *pivot = &items[count - 1];
    swap(&items[count / 2], pivot);
    size_t smaller = 0;
    for (struct record *item = items; item < pivot; item++) {
        if (compare(item, pivot) < 0) {
            swap(item, &items[smaller++]);
        }
    }
    swap(&items[smaller], pivot);
    quicksort(items, smaller, compare);
    quicksort(items + smaller + 1, count - smaller - 1, compare);
}

static uint64_t sort_and_unsort(uint64_t *seed) {
    for (size_t i = 0; i < LENGTH(records); i++) {
        records[i] = (struct record){random_next(seed), i};
    }
    quicksort(records, LENGTH(records), by_key);
    uint64_t checksum = 0;
    for (size_t i = 1; i < LENGTH(records); i++) {
        assert(records[i - 1].key <= records[i].key);
        checksum = mix(checksum, records[i].serial);
    }
    quicksort(records, LENGTH(records), by_serial);
    return mix(checksum, records[0].key);
}

struct point {
    long x, y;
};

SEPARATE static long clamp(long value, long low, long high) {
    return value < low ? low : value > high ? high : value;
}

SEPARATE static long magnitude(long value) { return value < 0 ? -value : value; }

SEPARATE static long distance(struct point a, struct point b) {
    return magnitude(a.x - b.x) + magnitude(a.y - b.y);
}

SEPARATE static struct point moved(struct point p, long dx, long dy) {
    return (struct point){clamp(p.x + dx, -100, 100), clamp(p.y + dy, -100, 100)};
}

/* The length of a random walk within a square. */
static uint64_t walk(uint64_t *seed, int steps) {
    struct point here = {0, 0};
    uint64_t length = 0;
    for (int i = 0; i < steps; i++) {
        uint64_t bits = random_next(seed);
        struct point next = moved(here, (int8_t)bits, (int8_t)(bits >> 8));
        length += distance(here, next);
        here = next;
    }
    return length;
}

uint64_t workload(void) {
    uint64_t seed = 1, checksum = 0;
    for (int round = 0; round < ROUNDS; round++) {
        checksum = mix(checksum, fibonacci(21 + round % 3));
        checksum = mix(checksum, queens(BIT(8 + round % 2) - 1, 0, 0, 0));
        checksum = mix(checksum, sort_and_unsort(&seed));
        checksum = mix(checksum, walk(&seed, 10000));
    }
    return checksum;
}
