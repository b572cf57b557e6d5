/* Reads a flattened device tree. */
#pragma once

#include <stdint.h>

struct memory_range {
    uint64_t base;
    uint64_t size;
};

/* A property of the first node whose name starts with `node` ("" is the root), or NULL. */
const uint32_t *dtb_property(const void *dtb, const char *node, const char *property);

/* The number held in `count` big-endian cells. */
uint64_t dtb_number(const uint32_t *cells, int count);

/* The machine's RAM. Like ucore, this assumes two address cells and two size cells. */
struct memory_range dtb_memory(const void *dtb);
