package emu.internal.mmu;

/** Holds something derived from a frame's contents, and so must hear when they change. */
public interface FrameWatcher {
  /** These bytes are about to change, whoever writes them. The watcher may remove itself. */
  void beforeChange(Frame frame, int offset, int length);
}
