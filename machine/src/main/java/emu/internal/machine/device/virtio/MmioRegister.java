package emu.internal.machine.device.virtio;

/** The registers of the MMIO transport (virtio 1.1, sections 4.2.2 and 4.2.4). */
final class MmioRegister {
  static final int MAGIC = 0x000;
  static final int VERSION = 0x004;
  static final int DEVICE_ID = 0x008;
  static final int VENDOR_ID = 0x00c;
  static final int DEVICE_FEATURES = 0x010;
  static final int DEVICE_FEATURES_SELECT = 0x014;
  static final int DRIVER_FEATURES = 0x020;
  static final int DRIVER_FEATURES_SELECT = 0x024;
  static final int LEGACY_PAGE_SIZE = 0x028;
  static final int QUEUE_SELECT = 0x030;
  static final int QUEUE_SIZE_MAX = 0x034;
  static final int QUEUE_SIZE = 0x038;
  static final int LEGACY_QUEUE_ALIGN = 0x03c;
  static final int LEGACY_QUEUE_PAGE = 0x040;
  static final int QUEUE_READY = 0x044;
  static final int QUEUE_NOTIFY = 0x050;
  static final int INTERRUPT_STATUS = 0x060;
  static final int INTERRUPT_ACK = 0x064;
  static final int STATUS = 0x070;

  // These three are 64-bit addresses, in two registers each.
  static final int QUEUE_DESCRIPTORS = 0x080;
  static final int QUEUE_AVAILABLE = 0x090;
  static final int QUEUE_USED = 0x0a0;

  /** The length and base of a shared memory region, in four registers. Virtio 1.2 adds them. */
  static final int SHARED_MEMORY = 0x0b0;

  static final int CONFIG = 0x100;

  private static final int MAGIC_VIRT = 0x74726976;

  /** xv6 refuses a disk from any other vendor. */
  private static final int VENDOR_QEMU = 0x554d4551;

  private MmioRegister() {}

  /** Reads a register of a slot that holds no device. */
  static int identify(long offset, boolean legacy) {
    if (offset == VERSION) {
      return legacy ? 1 : 2;
    }
    return offset == MAGIC ? MAGIC_VIRT : offset == VENDOR_ID ? VENDOR_QEMU : 0;
  }
}
