/* A kernel in miniature, with one of everything that the debug-data reader has to understand. */
typedef unsigned long size_t;

typedef struct list_entry {
  struct list_entry *prev, *next;
} list_entry_t;

typedef struct {
  short low, high;
} pair_t;

struct Page {
  int ref;
  volatile unsigned long flags;
  unsigned char order : 5;
  unsigned zone : 9;
  union {
    long property;
    double weight;
  };
  list_entry_t link;
  char grid[3][5];
};

struct manager {
  const char *name;
  struct Page *(*alloc)(size_t count);
  void (*free)(struct Page *base, unsigned count);
};

struct opaque;

extern struct Page *pages;
struct Page *pages;
struct opaque *handle;
pair_t pair = {1, 2};
enum colour { RED, GREEN } colour;
static volatile long counter;

static inline __attribute__((always_inline)) void bump(long by) {
  counter += by; /* in bump */
}

static inline __attribute__((always_inline)) void bump_twice(long by) {
  bump(by); /* calls bump */
  counter ^= by;
}

__attribute__((noipa)) struct Page *take(size_t count) {
  bump_twice(count); /* calls bump_twice */
  return pages + count;
}

__attribute__((noipa)) int print(const char *format, ...) { return format[counter]; }

__attribute__((noipa)) void give(struct Page *base, unsigned count) {
  if (count == 0) {
    return;
  }
  char *scratch = __builtin_alloca(count);
  for (unsigned i = 0; i < count; i++) {
    base[i].ref = print(scratch, take(i));
  }
}

__attribute__((noipa)) long depth(long n) {
  if (n < 2) {
    return counter;
  }
  long left = depth(n - 1);
  if (left == 7) {
    return print("seven") + n;
  }
  return left * depth(n - 2);
}

void never_called(void) { print("dropped", depth(3), depth(4)); }

const struct manager sample_manager = {"sample", take, give};
const struct manager *volatile manager = &sample_manager;

__attribute__((section(".text.start"))) void kern_init(void) {
  for (;;) {
    manager->free(manager->alloc(depth(pair.low)), colour + !handle);
  }
}
