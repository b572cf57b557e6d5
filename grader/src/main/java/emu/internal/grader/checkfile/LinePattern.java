package emu.internal.grader.checkfile;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** A part of a line, or a regular expression for a whole one. RE2 matches in linear time. */
public final class LinePattern {
  private static final int LONGEST_REGEX = 1000;

  /** Matching costs at most this many steps for each character of output. */
  private static final int LARGEST_PROGRAM = 2500;

  private static final long MOST_NESTED_COPIES = 10_000;

  private final String text;
  private final @Nullable Pattern regex;

  private LinePattern(String text, @Nullable Pattern regex) {
    this.text = text;
    this.regex = regex;
  }

  static LinePattern substring(String text) {
    return new LinePattern(text, null);
  }

  /** Throws {@link IllegalArgumentException}, with words for the user, if it will not do. */
  static LinePattern regex(String text) {
    if (text.length() <= LONGEST_REGEX && nestedCopies(text) <= MOST_NESTED_COPIES) {
      Pattern compiled = compile(text);
      if (compiled.programSize() <= LARGEST_PROGRAM) {
        return new LinePattern(text, compiled);
      }
    }
    throw new IllegalArgumentException(
        "this regular expression is too large; shorten it, or write + or * for its counts");
  }

  private static Pattern compile(String text) {
    // RE2/J never finishes folding the case of a few letters, such as U+1C80.
    if (Pattern.matches("(?s).*\\(\\?[msU]*i.*", text)
        && Pattern.matches("(?s).*(\\\\x\\{|[\\x{1c80}-\\x{1c88}]|-[^\\x00-\\x{1c7f}]).*", text)) {
      throw new IllegalArgumentException(
          "(?i) cannot go with \\x{...} or a range of non-Latin letters; write both cases instead");
    }
    try {
      return Pattern.compile(text);
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          "bad regular expression ("
              + e.getDescription()
              + ": "
              + e.getPattern()
              + "); put \\ before punctuation that stands for itself, and use no look-around or"
              + " back-references",
          e);
    }
  }

  /** An upper bound on how often RE2/J, which writes out every count, would copy any one part. */
  private static double nestedCopies(String text) {
    Matcher count = Pattern.compile("\\{(?:\\d+,)?(\\d+),?\\}").matcher(text);
    double ofGroups = 1;
    double ofOneCharacter = 1;
    while (count.find()) {
      double times = Math.max(1, Double.parseDouble(count.group(1)));
      if (count.start() > 0 && ")}E*+?".indexOf(text.charAt(count.start() - 1)) >= 0) {
        ofGroups *= times;
      } else {
        ofOneCharacter = Math.max(ofOneCharacter, times);
      }
    }
    return ofGroups * ofOneCharacter;
  }

  public String text() {
    return text;
  }

  public boolean isRegex() {
    return regex != null;
  }

  public boolean matches(String line) {
    return regex == null ? line.contains(text) : regex.matches(line);
  }
}
