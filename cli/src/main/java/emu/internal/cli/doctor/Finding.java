package emu.internal.cli.doctor;

import java.util.Locale;

/**
 * The result of one check.
 *
 * @param cure what to do about it, or nothing
 */
public record Finding(Level level, String fact, String cure) {
  /** How much a finding matters. */
  public enum Level {
    OK,
    /** Worth knowing, but no obstacle to grading this lab. */
    NOTE,
    PROBLEM
  }

  static Finding ok(String fact) {
    return new Finding(Level.OK, fact, "");
  }

  static Finding note(String fact, String cure) {
    return new Finding(Level.NOTE, fact, cure);
  }

  static Finding problem(String fact, String cure) {
    return new Finding(Level.PROBLEM, fact, cure);
  }

  public boolean isProblem() {
    return level == Level.PROBLEM;
  }

  /** The text quotes files that anyone may have written, so control characters are replaced. */
  @Override
  public String toString() {
    String label = level.name().toLowerCase(Locale.ROOT);
    String first = "%-8s %s".formatted(label, printable(fact));
    return cure.isEmpty() ? first : first + "\n%-8s %s".formatted("", printable(cure));
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}
