/* Objects of any size, for a kernel whose manager is slub_pmm_manager. */
#pragma once

#include <stddef.h>

#define KMALLOC_ALIGNMENT 16
/* A larger object gets whole pages to itself. */
#define LARGEST_CLASS 1024

/* Returns NULL if size is zero or memory has run out. */
void *kmalloc(size_t size);
/* Does nothing with NULL. */
void kfree(void *object);
