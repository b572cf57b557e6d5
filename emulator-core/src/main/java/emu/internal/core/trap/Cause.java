package emu.internal.core.trap;

/** The values of {@code mcause} and {@code scause}. */
public final class Cause {
  public static final long INTERRUPT = Long.MIN_VALUE;

  public static final int FETCH_ACCESS = 1;
  public static final int ILLEGAL_INSTRUCTION = 2;
  public static final int BREAKPOINT = 3;
  public static final int LOAD_MISALIGNED = 4;
  public static final int LOAD_ACCESS = 5;
  public static final int STORE_MISALIGNED = 6;
  public static final int STORE_ACCESS = 7;

  /** The caller's privilege level is added to this. */
  public static final int ECALL = 8;

  public static final int FETCH_PAGE_FAULT = 12;
  public static final int LOAD_PAGE_FAULT = 13;
  public static final int STORE_PAGE_FAULT = 15;

  private Cause() {}

  /** Whether something went wrong, as against an interrupt or a call. */
  public static boolean isFault(long cause) {
    return cause >= 0 && (cause < ECALL || cause >= FETCH_PAGE_FAULT);
  }

  public static String describe(long cause) {
    int code = (int) cause;
    if (cause < 0) {
      String level = (code & 2) != 0 ? "machine " : "supervisor ";
      return level + (code < 4 ? "software" : code < 8 ? "timer" : "external") + " interrupt";
    }
    return switch (code) {
      case FETCH_ACCESS -> "instruction access fault";
      case ILLEGAL_INSTRUCTION -> "illegal instruction";
      case BREAKPOINT -> "breakpoint";
      case LOAD_MISALIGNED -> "misaligned load";
      case LOAD_ACCESS -> "load access fault";
      case STORE_MISALIGNED -> "misaligned store";
      case STORE_ACCESS -> "store access fault";
      case ECALL -> "ecall from U-mode";
      case ECALL + 1 -> "ecall from S-mode";
      case ECALL + 3 -> "ecall from M-mode";
      case FETCH_PAGE_FAULT -> "instruction page fault";
      case LOAD_PAGE_FAULT -> "load page fault";
      case STORE_PAGE_FAULT -> "store page fault";
      default -> "exception " + code;
    };
  }
}
