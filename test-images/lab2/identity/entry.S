/* The usual entry, plus the identity mapping that hardware and QEMU 7.2 need. */
#define IDENTITY_MAP
#include "../entry.S"
