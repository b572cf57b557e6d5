package emu.internal.mmu;

/** The privilege levels, numbered as the CSRs number them. */
public final class Privilege {
  public static final int USER = 0;
  public static final int SUPERVISOR = 1;
  public static final int MACHINE = 3;

  private Privilege() {}

  /** U, S or M. */
  public static char letter(int privilege) {
    return "US?M".charAt(privilege);
  }
}
