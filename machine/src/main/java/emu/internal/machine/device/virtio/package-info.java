/**
 * A virtio 1.1 block device, from the guest inwards: {@code VirtioMmio} has the registers, {@code
 * VirtQueue} finds requests in RAM, {@code BlockRequests} carries them out, and {@code Disk} holds
 * the sectors.
 */
package emu.internal.machine.device.virtio;
