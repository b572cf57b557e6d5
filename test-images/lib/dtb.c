#include "dtb.h"

#include <stdbool.h>

#include "assert.h"
#include "string.h"

#define DTB_MAGIC 0xd00dfeed

enum header_cell { HEADER_MAGIC, HEADER_TOTAL_SIZE, HEADER_STRUCT_OFFSET, HEADER_STRINGS_OFFSET };
enum token { BEGIN_NODE = 1, END_NODE = 2, PROPERTY = 3, NOP = 4, END = 9 };

static uint32_t cell(const uint32_t *p) {
    const uint8_t *bytes = (const uint8_t *)p;
    return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

static size_t cells_for(size_t bytes) { return (bytes + 3) / 4; }

uint64_t dtb_number(const uint32_t *cells, int count) {
    uint64_t value = 0;
    for (int i = 0; i < count; i++) {
        value = value << 32 | cell(cells + i);
    }
    return value;
}

const uint32_t *dtb_property(const void *dtb, const char *node, const char *property) {
    const uint32_t *header = dtb;
    assert(cell(header + HEADER_MAGIC) == DTB_MAGIC);
    const char *strings = (const char *)dtb + cell(header + HEADER_STRINGS_OFFSET);
    const uint32_t *next = header + cells_for(cell(header + HEADER_STRUCT_OFFSET));

    /* A node's properties come before its children, so only the latest name matters. */
    bool in_node = false;
    while (true) {
        switch (cell(next++)) {
        case BEGIN_NODE: {
            const char *name = (const char *)next;
            in_node = strncmp(name, node, strlen(node)) == 0;
            next += cells_for(strlen(name) + 1);
            break;
        }
        case PROPERTY: {
            uint32_t size = cell(next++);
            const char *name = strings + cell(next++);
            if (in_node && strcmp(name, property) == 0) {
                return next;
            }
            next += cells_for(size);
            break;
        }
        case END_NODE:
        case NOP:
            break;
        default:
            return NULL;
        }
    }
}

struct memory_range dtb_memory(const void *dtb) {
    const uint32_t *reg = dtb_property(dtb, "memory", "reg");
    assert(reg != NULL);
    return (struct memory_range){dtb_number(reg, 2), dtb_number(reg + 2, 2)};
}
