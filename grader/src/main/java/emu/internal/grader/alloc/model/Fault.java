package emu.internal.grader.alloc.model;

import java.util.List;
import java.util.Locale;

/** Something that no correct allocator does. It ends the run of calls that showed it. */
public final class Fault extends Exception {
  private static final long serialVersionUID = 1;

  /** The kinds of fault, the gravest first. */
  public enum Word {
    OVERLAP,
    RANGE,
    CORRUPTION,
    TRAP,
    PANIC,
    HANG,
    LEAK,
    REFUSAL,
    POLICY;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public final Word word;
  public final String expected;
  public final String actual;

  /** Lines of C that fail after the last call. A crash needs none. */
  public final transient List<String> assertion;

  public Fault(Word word, String headline, String expected, String actual, String... assertion) {
    super(headline, null, false, false);
    this.word = word;
    this.expected = expected;
    this.actual = actual;
    this.assertion = List.of(assertion);
  }

  /** The word, and what went wrong. */
  public String headline() {
    return word + ": " + getMessage();
  }
}
