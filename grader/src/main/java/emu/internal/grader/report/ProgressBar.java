package emu.internal.grader.report;

import java.io.PrintStream;

/** Shows how much of a class is graded: redrawn on a terminal, and a line per tenth in a log. */
public final class ProgressBar {
  private static final int WIDTH = 30;

  private final PrintStream out;
  private final boolean terminal;
  private final int total;
  private int done;

  public ProgressBar(PrintStream out, boolean terminal, int total) {
    this.out = out;
    this.terminal = terminal;
    this.total = total;
    draw();
  }

  public synchronized void advance() {
    done++;
    if (terminal) {
      draw();
    } else if (10L * done / total > 10L * (done - 1) / total) {
      out.println(bar());
    }
  }

  /** Prints to a stream that may share the terminal, leaving the bar below the text. */
  public synchronized void printAbove(PrintStream stream, String text) {
    erase();
    stream.print(text);
    stream.flush();
    draw();
  }

  public synchronized void erase() {
    if (terminal) {
      out.print("\r" + " ".repeat(bar().length()) + "\r");
      out.flush();
    }
  }

  private void draw() {
    if (terminal) {
      out.print("\r" + bar());
      out.flush();
    }
  }

  private String bar() {
    int filled = (int) ((long) WIDTH * done / Math.max(1, total));
    return "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + done + "/" + total;
  }
}
