package emu.internal.machine.console;

import emu.internal.mmu.Restorable;

/**
 * Holds back a prompt that a guest prints again each time it finds no key, as the monitor of older
 * ucore labs does after a panic. The repeats are dropped only once the scheduler has proved that
 * the guest does nothing else; in every other case they are printed after all.
 */
public final class PromptFilter implements Restorable {
  private static final int LONGEST_PROMPT = 128;
  private static final int MOST_REPEATS_HELD = 1 << 14;
  private static final long LONG_AGO = -LONGEST_PROMPT - 1;
  private static final byte[] NO_PROMPT = {};

  private final ConsoleOutput output;

  /** The last bytes printed, as a ring indexed by their number. */
  private final byte[] recent = new byte[LONGEST_PROMPT];

  private long lineStart;
  private long lastPollAt = LONG_AGO;
  private byte[] prompt = NO_PROMPT;
  private int matched;
  private int repeatsHeld;
  private long repeats;
  private boolean proved;
  private int turnsWithoutRepeat;

  PromptFilter(ConsoleOutput output) {
    this.output = output;
  }

  void put(int value) {
    if (matched < prompt.length && prompt[matched] == (byte) value) {
      matched++;
    } else {
      release();
      print(value);
    }
  }

  private void print(int value) {
    recent[(int) (output.bytesPrinted() % LONGEST_PROMPT)] = (byte) value;
    output.write(value);
    if (value == '\n') {
      lineStart = output.bytesPrinted();
    }
  }

  /** The guest, with interrupts masked, looked for a key and found none. */
  void foundNoKey() {
    if (matched > 0 && matched == prompt.length && repeatsHeld < MOST_REPEATS_HELD) {
      matched = 0;
      repeatsHeld = proved ? 0 : repeatsHeld + 1;
      repeats++;
      turnsWithoutRepeat = 0;
      return;
    }
    release();
    long end = output.bytesPrinted();
    long length = end - lastPollAt <= LONGEST_PROMPT ? end - lastPollAt : end - lineStart;
    lastPollAt = end;
    if (length > 0 && length <= LONGEST_PROMPT) {
      prompt = new byte[(int) length];
      for (int i = 0; i < length; i++) {
        prompt[i] = recent[(int) ((end - length + i) % LONGEST_PROMPT)];
      }
    }
  }

  /** What the guest prints next answers the key, so only its last line can be a prompt. */
  void foundKey() {
    release();
    lastPollAt = LONG_AGO;
  }

  /** How many times the guest has repeated a prompt. */
  public long repeats() {
    return repeats;
  }

  /** Whether repeats are being held that the scheduler has not yet looked into. */
  public boolean awaitsProof() {
    return repeatsHeld > 0 && !proved;
  }

  /** The guest is in a loop that only polls and prompts. */
  public void dropRepeats() {
    proved = true;
  }

  public void turnEnded() {
    if (isInDoubt() && ++turnsWithoutRepeat > 2) {
      release();
    }
  }

  /** The guest will print no more, so what is still in doubt was real output. */
  public void guestStopped() {
    if (isInDoubt()) {
      release();
    }
  }

  private boolean isInDoubt() {
    return !proved && (matched > 0 || repeatsHeld > 0);
  }

  /** Prints whatever is held, unless it was proved to be the endless prompt. */
  public void release() {
    if (prompt.length == 0) {
      return;
    }
    long held = proved ? 0 : (long) repeatsHeld * prompt.length + matched;
    for (long i = 0; i < held; i++) {
      print(prompt[(int) (i % prompt.length)]);
    }
    prompt = NO_PROMPT;
    matched = 0;
    repeatsHeld = 0;
    turnsWithoutRepeat = 0;
    proved = false;
  }

  @Override
  public Runnable checkpoint() {
    PromptFilter saved = new PromptFilter(output);
    saved.copyFrom(this);
    return () -> copyFrom(saved);
  }

  private void copyFrom(PromptFilter other) {
    System.arraycopy(other.recent, 0, recent, 0, recent.length);
    lineStart = other.lineStart;
    lastPollAt = other.lastPollAt;
    prompt = other.prompt;
    matched = other.matched;
    repeatsHeld = other.repeatsHeld;
    repeats = other.repeats;
    proved = other.proved;
    turnsWithoutRepeat = other.turnsWithoutRepeat;
  }
}
