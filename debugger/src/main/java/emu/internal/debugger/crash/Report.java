package emu.internal.debugger.crash;

import java.util.List;

/** The text under a one-line message: indented paragraphs and lists, with a gap before each. */
public final class Report {
  private static final int WIDTH = 100;
  private static final String INDENT = "  ";

  private final StringBuilder text = new StringBuilder();
  private boolean hasLists;

  /** Adds sentences, wrapped. */
  void paragraph(String sentences) {
    text.append('\n').append(wrapped(sentences));
  }

  /** Sentences as whole lines, indented. */
  public static String wrapped(String sentences) {
    StringBuilder lines = new StringBuilder();
    StringBuilder line = new StringBuilder();
    for (String word : sentences.split(" ", -1)) {
      if (line.length() > 0 && INDENT.length() + line.length() + 1 + word.length() > WIDTH) {
        lines.append(INDENT).append(line).append('\n');
        line.setLength(0);
      }
      line.append(line.length() > 0 ? " " : "").append(word);
    }
    return lines.append(INDENT).append(line).append('\n').toString();
  }

  boolean hasLists() {
    return hasLists;
  }

  void list(String heading, List<String> lines) {
    hasLists = true;
    text.append('\n').append(INDENT).append(heading).append(":\n");
    for (String line : lines) {
      text.append(INDENT).append(INDENT).append(line).append('\n');
    }
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
