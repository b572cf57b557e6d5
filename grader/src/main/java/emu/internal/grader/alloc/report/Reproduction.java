package emu.internal.grader.alloc.report;

import emu.internal.grader.alloc.model.Api;
import emu.internal.grader.alloc.model.Call;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Finding;
import emu.internal.grader.alloc.model.Words;
import java.util.ArrayList;
import java.util.List;

/** Writes a finding as a block of C, to paste at the start of the kernel's own check. */
public final class Reproduction {
  /** So many like allocations in a row become a loop. */
  private static final int SHORTEST_LOOP = 4;

  private static final String INDENT = "    ";

  private final Api api;
  private final Finding finding;
  private final List<String> lines = new ArrayList<>();
  private String indent = INDENT;

  private Reproduction(Api api, Finding finding) {
    this.api = api;
    this.finding = finding;
  }

  public static List<String> of(Api api, Finding finding) {
    return new Reproduction(api, finding).write();
  }

  private List<String> write() {
    Fault fault = finding.fault();
    long blocks = finding.calls().stream().filter(call -> !call.frees()).count();
    boolean counts = fault.assertion.stream().anyMatch(line -> line.contains("before"));
    lines.add("{");
    add("static " + (api.inPages() ? "struct Page" : "char") + " *p[" + blocks + "];");
    if (counts) {
      add("size_t before = nr_free_pages();");
    }
    if (finding.rounds() > 1) {
      add("for (int round = 0; round < " + finding.rounds() + "; round++) {");
      indent += INDENT;
      if (counts) {
        add("before = nr_free_pages();");
      }
      addCalls();
      indent = INDENT;
      add("}");
    } else {
      addCalls();
    }
    add("// expected: " + comment(fault.expected));
    add("// actual:   " + comment(fault.actual));
    fault.assertion.forEach(this::add);
    if (fault.assertion.isEmpty() && blocks == finding.calls().size()) {
      // Kernels are built with -Werror, and nothing has read the array.
      add("(void)p;");
    }
    lines.add("}");
    return lines;
  }

  /** A backslash at the end of a guest's message would comment out the next line. */
  private static String comment(String text) {
    return text.replace('\\', '/');
  }

  private void addCalls() {
    List<Call> calls = finding.calls();
    for (int i = 0; i < calls.size(); ) {
      Call call = calls.get(i);
      int alike = alike(i);
      if (call.frees()) {
        add(api.freeCall(Call.name(call.block()), call.size()) + ";");
      } else if (alike >= SHORTEST_LOOP) {
        add("for (int i = " + call.block() + "; i < " + (call.block() + alike) + "; i++) {");
        indent += INDENT;
        addAllocation(call, "p[i]", "", true);
        indent = indent.substring(INDENT.length());
        add("}");
        i += alike - 1;
      } else {
        // What the failing call returns may be unfit to write to.
        boolean usable = call.address() >= 0 && (i + 1 < calls.size() || finding.rounds() > 1);
        addAllocation(call, Call.name(call.block()), answer(call), usable);
      }
      i++;
    }
  }

  /** How many successful allocations of one size start here, leaving out the last call. */
  private int alike(int from) {
    List<Call> calls = finding.calls();
    int to = from;
    while (to < calls.size() - 1
        && !calls.get(to).frees()
        && calls.get(to).address() >= 0
        && calls.get(to).size() == calls.get(from).size()) {
      to++;
    }
    return to - from;
  }

  private String answer(Call call) {
    if (call.address() == Call.NOWHERE || finding.rounds() > 1) {
      return "";
    }
    return " // " + (call.address() == Call.NULL ? "NULL" : Words.hex(call.address()));
  }

  private void addAllocation(Call call, String name, String comment, boolean usable) {
    add(name + " = " + api.allocCall(call.size()) + ";" + comment);
    if (finding.rounds() > 1) {
      add("assert(" + name + " != NULL);");
    }
    if (finding.needsFill() && usable) {
      String bytes = call.size() + (api.inPages() ? " * PGSIZE" : "");
      add("memset(" + api.bytesOf(name) + ", " + Words.hex(Api.FILL) + ", " + bytes + ");");
    }
  }

  private void add(String line) {
    lines.add(indent + line);
  }
}
