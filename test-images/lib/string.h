/* The part of the C library's <string.h> that the guests use. */
#pragma once

#include <stddef.h>

void *memset(void *destination, int byte, size_t size);
void *memcpy(void *destination, const void *source, size_t size);
int memcmp(const void *left, const void *right, size_t size);
size_t strlen(const char *s);
int strcmp(const char *left, const char *right);
int strncmp(const char *left, const char *right, size_t limit);
