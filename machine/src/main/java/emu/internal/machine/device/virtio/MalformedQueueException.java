package emu.internal.machine.device.virtio;

/** The driver broke the queue's rules, so the device stops until it is reset. */
final class MalformedQueueException extends Exception {
  private static final long serialVersionUID = 1;

  MalformedQueueException(String reason) {
    super(reason, null, false, false);
  }
}
