package emu.internal.debugger.crash;

import static emu.internal.debugger.crash.Places.hex;

import java.util.ArrayList;
import java.util.List;

/** Words a backtrace, with recursion folded. */
final class BacktraceText {
  private static final int LONGEST_CYCLE = 4;
  private static final int FEWEST_FOLDED = 4;
  private static final int MOST_LINES = 48;

  private BacktraceText() {}

  static List<String> lines(Backtrace backtrace) {
    List<StackFrame> frames = backtrace.frames;
    List<String> lines = new ArrayList<>();
    int next = 0;
    while (next < frames.size() && lines.size() < MOST_LINES) {
      int cycle = 1;
      while (cycle <= LONGEST_CYCLE && repeating(frames, next, cycle) < FEWEST_FOLDED * cycle) {
        cycle++;
      }
      if (cycle <= LONGEST_CYCLE) {
        int count = repeating(frames, next, cycle);
        String what = cycle == 1 ? "the frame above" : "the " + cycle + " frames above";
        lines.add("    ... " + count + " more frames that repeat " + what);
        next += count;
      } else {
        describe(frames.get(next), next, backtrace, lines);
        next++;
      }
    }
    if (next < frames.size()) {
      lines.add("    ... " + (frames.size() - next) + " more frames");
    }
    if (!backtrace.guesses.isEmpty()) {
      lines.add("    -- return addresses found on the stack; some may be of finished calls --");
    }
    for (long address : backtrace.guesses) {
      addFunctions("?   " + hex(address), backtrace.functions(address - 1), lines);
    }
    return lines;
  }

  /** How many frames from here on each equal the one that is a cycle before it. */
  private static int repeating(List<StackFrame> frames, int from, int cycle) {
    int end = from;
    while (end >= cycle
        && end < frames.size()
        && frames.get(end).pc == frames.get(end - cycle).pc) {
      end++;
    }
    return end - from;
  }

  private static void describe(
      StackFrame frame, int number, Backtrace backtrace, List<String> lines) {
    if (frame.trap != null) {
      String which = frame.isUser() ? "the latest trap from user mode: " : "trap: ";
      lines.add("    -- " + which + TrapText.what(frame.trap) + " --");
    }
    String start = "#" + number + (number < 10 ? "  " : " ") + hex(frame.pc);
    addFunctions(
        start, frame.isUser() ? List.of("user code") : backtrace.functions(frame.place()), lines);
  }

  private static void addFunctions(String start, List<String> functions, List<String> lines) {
    lines.add(functions.isEmpty() ? start : start + " in " + functions.get(0));
    for (int i = 1; i < functions.size(); i++) {
      lines.add(" ".repeat(Math.max(4, start.length() - 7)) + "inlined in " + functions.get(i));
    }
  }
}
