/* Needs a virtio disk. */
#include "runtime.h"

#define VIRTIO_DEVICE_ID ((volatile uint32_t *)0x10001008)
#define BLOCK_DEVICE 2

void guest_main(void) {
    assert(*VIRTIO_DEVICE_ID == BLOCK_DEVICE); /* BUG */
}
