/* Byte loops: string operations, CRC-32, and run-length and LZ coding of generated text. */
#include "bench.h"

#define ROUNDS SCALED(1800)
#define TEXT_SIZE 65536

static char text[TEXT_SIZE + 1], unpacked[TEXT_SIZE];
/* Neither coding more than doubles its input. */
static uint8_t packed[2 * TEXT_SIZE];

static const char *const words[] = {
    "page",  "table", "kernel",   "the",       "a",       "of",          "free",   "allocate",
    "trap",  "hart",  "register", "interrupt", "process", "supervisor",  "memory", "and",
    "buddy", "slab",  "00000000", "--------",  "\n",      "\n        ",
};

static void write_text(uint64_t *seed) {
    size_t length = 0;
    while (length < TEXT_SIZE) {
        const char *word = words[random_below(seed, LENGTH(words))];
        size_t size = strlen(word);
        if (size >= TEXT_SIZE - length) {
            memset(text + length, '.', TEXT_SIZE - length);
            return;
        }
        memcpy(text + length, word, size);
        length += size;
        text[length++] = ' ';
    }
}

static uint64_t count_occurrences(const char *word) {
    size_t size = strlen(word);
    uint64_t count = 0;
    for (const char *p = text; *p != '\0'; p++) {
        count += *p == *word && strncmp(p, word, size) == 0;
    }
    return count;
}

static void capitalise_words(void) {
    bool at_start = true;
    for (char *p = text; *p != '\0'; p++) {
        bool is_lower = *p >= 'a' && *p <= 'z';
        if (is_lower && at_start) {
            *p += 'A' - 'a';
        }
        at_start = !is_lower;
    }
}

static uint32_t crc_table[256];

static void make_crc_table(void) {
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int bit = 0; bit < 8; bit++) {
            crc = crc & 1 ? crc >> 1 ^ 0xedb88320 : crc >> 1;
        }
        crc_table[byte] = crc;
    }
}

static uint32_t crc32(const void *data, size_t size) {
    const uint8_t *bytes = data;
    uint32_t crc = ~0U;
    for (size_t i = 0; i < size; i++) {
        crc = crc >> 8 ^ crc_table[(uint8_t)crc ^ bytes[i]];
    }
    return ~crc;
}

/* Pairs of a count and a byte. Returns the packed size. */
static size_t run_length_pack(void) {
    size_t size = 0;
    for (size_t at = 0; at < TEXT_SIZE;) {
        size_t run = 1;
        while (run < 255 && text[at + run] == text[at]) {
            run++;
        }
        packed[size++] = run;
        packed[size++] = text[at];
        at += run;
    }
    return size;
}

static void run_length_unpack(size_t size) {
    char *out = unpacked;
    for (size_t i = 0; i < size; i += 2) {
        for (int run = packed[i]; run > 0; run--) {
            *out++ = packed[i + 1];
        }
    }
}

/* The text is ASCII, so a byte with this bit set is a match's length. Its distance follows. */
#define MATCH 0x80
#define SHORTEST_MATCH 4

static size_t lz_pack(void) {
    static uint16_t last_seen[4096];
    memset(last_seen, 0, sizeof last_seen);
    size_t size = 0;
    for (size_t at = 0; at < TEXT_SIZE;) {
        size_t earlier = at, length = 0;
        if (at + SHORTEST_MATCH <= TEXT_SIZE) {
            size_t hash = (text[at] * 961 + text[at + 1] * 31 + text[at + 3]) % LENGTH(last_seen);
            earlier = last_seen[hash];
            last_seen[hash] = at;
        }
        while (earlier < at && length < MATCH - 1 && text[earlier + length] == text[at + length]) {
            length++;
        }
        if (length < SHORTEST_MATCH) {
            packed[size++] = text[at++];
            continue;
        }
        packed[size++] = MATCH | length;
        packed[size++] = at - earlier;
        packed[size++] = (at - earlier) >> 8;
        at += length;
    }
    return size;
}

static void lz_unpack(size_t size) {
    char *out = unpacked;
    for (size_t i = 0; i < size;) {
        uint8_t code = packed[i++];
        if (code < MATCH) {
            *out++ = code;
            continue;
        }
        const char *from = out - (packed[i] | packed[i + 1] << 8);
        i += 2;
        for (int length = code - MATCH; length > 0; length--) {
            *out++ = *from++;
        }
    }
}

/* Returns the CRC of the packed text. */
static uint32_t round_trip(size_t (*pack)(void), void (*unpack)(size_t)) {
    size_t size = pack();
    memset(unpacked, 0, TEXT_SIZE);
    unpack(size);
    assert(memcmp(text, unpacked, TEXT_SIZE) == 0);
    return crc32(packed, size);
}

uint64_t workload(void) {
    make_crc_table();
    assert(crc32("123456789", 9) == 0xcbf43926);
    uint64_t seed = 1, checksum = 0;
    for (int round = 0; round < ROUNDS; round++) {
        write_text(&seed);
        checksum = mix(checksum, count_occurrences(words[round % LENGTH(words)]));
        capitalise_words();
        checksum = mix(checksum, round_trip(run_length_pack, run_length_unpack));
        checksum = mix(checksum, round_trip(lz_pack, lz_unpack));
    }
    return checksum;
}
